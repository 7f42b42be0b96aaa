"""Forecast the size of a salmon run.

stock = runsize.read_stock("atnarko-chinook.csv")
result = runsize.forecast(stock)
result.save("result.json")
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from runsize.assembly.backtesting import backtest
    from runsize.assembly.forecasting import forecast
    from runsize.assembly.region.region import Region
    from runsize.errors import InputError
    from runsize.reading.read import read_stock, read_stocks
    from runsize.result.region import RegionResult
    from runsize.result.result import Result
    from runsize.result.storage import load_result
    from runsize.stock.stock import Stock

__all__ = [
    "InputError",
    "Region",
    "RegionResult",
    "Result",
    "Stock",
    "backtest",
    "forecast",
    "load_result",
    "read_stock",
    "read_stocks",
]

# Each name is imported when first used, so that loading a result never loads a model.
_HOMES = {
    "InputError": "errors",
    "Region": "assembly.region.region",
    "RegionResult": "result.region",
    "Result": "result.result",
    "Stock": "stock.stock",
    "backtest": "assembly.backtesting",
    "forecast": "assembly.forecasting",
    "load_result": "result.storage",
    "read_stock": "reading.read",
    "read_stocks": "reading.read",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'runsize' has no attribute '{name}'")
    return getattr(import_module(f"runsize.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return __all__
