"""Running a forecast or a backtest, and writing its outcome down as a Result."""
