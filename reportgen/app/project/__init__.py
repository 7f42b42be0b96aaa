"""All that the app knows, and every way to change it. Nothing here knows about a browser.

A `Project` is what a config holds. A `Desk` keeps one in its folder, with the history for undo.
`arrivals` works out what a dropped file is, and `filing` does what she says it is for.
"""
