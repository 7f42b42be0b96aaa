"""`reportgen check`."""

from reportgen.cli.flags import FORECASTING, DataFiles, Flags, takes


@takes(*FORECASTING)
def check(flags: Flags, data: DataFiles = None) -> None:
    """Say how a data file is read, and which models it supports.

    It lists all of the file's problems at once, and writes nothing.
    """
    from reportgen.cli.checking import check_files

    check_files(flags.config(), data)
