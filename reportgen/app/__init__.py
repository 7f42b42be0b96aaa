"""The browser app: four steps over the Python API and the reports' own templates.

`serving` starts the server, `page` lays out the window, and `steps` fills it. A `Visit` turns one
visitor's controls into a recipe. All real work is a function in `tasks`, run in another process.
"""


def serve(host: str = "127.0.0.1", port: int = 8000, open_browser: bool = True) -> None:
    """Runs the app until it is interrupted. Port 0 takes any that is free."""
    # Worker processes import this package too, and have no use for Shiny.
    from reportgen.app.serving import run

    run(host, port, open_browser)
