"""A briefing's folder, which holds each stock's result and reports beside the briefing itself.

`sources` finds the stocks and `entries` reads them. A `stock_task` forecasts one, in any process,
and its `stock_folder` keeps the files. `package` runs those steps, then writes the briefing.
"""
