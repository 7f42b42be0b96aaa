"""A new worker's first forecast, so that no visitor waits for imports."""

from reportgen.app.tasks.reading import Upload, read_upload
from reportgen.app.tasks.sheets import result_sheet
from runsize.assembly.forecasting import forecast
from runsize.progress import Progress
from runsize.reading.options import ReadOptions


def rehearse(progress: Progress) -> None:
    stock = read_upload(Upload.sample("atnarko-chinook.csv"), ReadOptions(), progress)
    result = forecast(stock, ["arima", "ets", "kalman", "glm"], draws=100)
    result_sheet("forecast", result, {}, progress)
