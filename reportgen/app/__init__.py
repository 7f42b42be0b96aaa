"""The browser app: screens that show and edit one project.

`project` holds all that is kept. A `Visit` is one open page, which `page` and `steps` draw afresh
after every change. All real work is a function in `tasks`, run in another process.
"""

from os import PathLike


def serve(
    host: str = "127.0.0.1",
    port: int = 8000,
    open_browser: bool = True,
    project: str | PathLike[str] | None = None,
) -> None:
    """Runs the app until it is interrupted. Port 0 takes any that is free.

    `project` is a config, or its folder, to open first.
    """
    # Worker processes import this package too, and have no use for Shiny.
    from reportgen.app.serving import run

    run(host, port, open_browser, project)
