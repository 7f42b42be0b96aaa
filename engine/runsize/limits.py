"""The largest inputs that are accepted. Each is far above any real use."""

MEGABYTE = 1_000_000

MAX_FILE_BYTES = 20 * MEGABYTE
MAX_UNPACKED_BYTES = 100 * MEGABYTE
"""A workbook is a zip archive, and a small one can unpack to gigabytes."""
MAX_RESULT_BYTES = 50 * MEGABYTE
MAX_CONFIG_BYTES = 1 * MEGABYTE

MAX_ROWS = 200_000
MAX_LINES = 1_100_000
"""Rows, counting blank ones, of which Excel can write a whole sheet's worth."""
MAX_COLUMNS = 1_000
MAX_CELLS = 2_000_000
MAX_STOCKS = 500
MAX_YEARS = 500
MAX_AGES = 40
MAX_COVARIATES = 200
"""Covariates and predictors together."""
MAX_VALUES = 20_000_000
"""Years × ages × columns of numbers, over all the stocks of a file."""
MAX_NAME_LENGTH = 200

MAX_SEASONS = 200
"""From the first year of a daily file to its last."""
MAX_DAILY_COVARIATES = 5
