"""Where a batch of stocks is worked on: in processes here, or on a Dask cluster."""

from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from typing import TYPE_CHECKING

from reportgen.cli.terminal import tell

if TYPE_CHECKING:
    from reportgen.config import Recipe
    from reportgen.parallel.workers import Spread


def spreader(workers: int, scheduler: str | None = None) -> "Spread":
    if scheduler:
        from reportgen.parallel.cluster import spread_over

        return partial(spread_over, scheduler, tell=partial(tell, label="Note"))
    from reportgen.parallel.workers import spread

    return partial(spread, workers=workers)


def compiling_first(
    recipes: Sequence["Recipe"], workers: int, scheduler: str | None = None
) -> AbstractContextManager[None]:
    """Compiles the models, if this computer is to forecast with them and has never done so."""
    if scheduler or not recipes:
        return nullcontext()
    from reportgen.cli.compiling import announcing_compile

    return announcing_compile(workers, default_models=any(not r.settings.models for r in recipes))
