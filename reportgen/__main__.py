"""`python -m reportgen`, for where the `reportgen` command is not on the path."""

from reportgen.cli import main

if __name__ == "__main__":
    main()
