"""A new worker's first forecast, so that no visitor waits for imports."""

from reportgen.app.tasks.reading import samples
from reportgen.app.tasks.sheets import result_sheet
from runsize.assembly.forecasting import forecast
from runsize.progress import Progress
from runsize.reading.read import read_stock


def rehearse(progress: Progress) -> None:
    stock = read_stock(samples()["atnarko-chinook.csv"])
    result = forecast(stock, ["arima", "ets", "kalman", "glm"], draws=100)
    result_sheet("forecast", result, {}, progress)
