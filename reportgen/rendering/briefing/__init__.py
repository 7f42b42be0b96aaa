"""Many stocks in one document: the opening pages, a page for each stock, and a workbook."""
