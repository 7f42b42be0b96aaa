"""`reportgen check`."""

from reportgen.cli.flags import (
    CONFIG,
    CYCLE,
    GENERAL,
    MODEL,
    READING,
    DataFiles,
    Flags,
    Panel,
    takes,
)


@takes(Panel(GENERAL.title, CONFIG, MODEL, CYCLE), READING)
def check(flags: Flags, data: DataFiles = None) -> None:
    """Say how a data file is read, and which models it supports.

    It lists all of the file's problems at once, and writes nothing.
    """
    from reportgen.cli.actions.check import check_files

    check_files(flags.config_for(data), data)
