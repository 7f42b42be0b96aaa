"""Where a batch of stocks is worked on: in processes here, or on a Dask cluster."""

from collections.abc import Callable, Generator, Iterable, Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from typing import TYPE_CHECKING, Any

from reportgen.cli.flags import GENERAL, Flag, Panel
from reportgen.cli.terminal import tell

if TYPE_CHECKING:
    from reportgen.config import Recipe

Spread = Callable[[Callable[[Any], Any], Iterable[Any]], Generator[Any, None, None]]

CLUSTER = Panel(
    GENERAL.title,
    (
        Flag(
            "scheduler", "ADDRESS", "A Dask cluster to spread the stocks over, in place of --jobs."
        ),
    ),
)


def spreader(workers: int, scheduler: str | None = None) -> Spread:
    if scheduler:
        from reportgen.cluster import spread_over

        return partial(spread_over, scheduler, tell=partial(tell, label="Note"))
    from reportgen.workers import spread

    return partial(spread, workers=workers)


def compiling_first(
    recipes: Sequence["Recipe"], workers: int, scheduler: str | None
) -> AbstractContextManager[None]:
    """Compiles the models, if this computer is to forecast with them and has never done so."""
    if scheduler or not recipes:
        return nullcontext()
    from reportgen.cli.compiling import announcing_compile

    return announcing_compile(workers, default_models=not recipes[0].settings.models)
