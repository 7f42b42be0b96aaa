"""From a data file to stocks: files give cells, a layout gives them meaning, and checks follow."""
