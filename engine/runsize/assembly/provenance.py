"""When a result was made, and with what."""

import datetime
import os
import platform
from functools import cache
from importlib import metadata

from runsize.errors import InputError
from runsize.version import VERSION


def report_date() -> datetime.date:
    """Today, unless SOURCE_DATE_EPOCH fixes the date for a reproducible build."""
    if not (epoch := os.environ.get("SOURCE_DATE_EPOCH", "").strip()):
        return datetime.date.today()
    try:
        return datetime.datetime.fromtimestamp(int(epoch), datetime.UTC).date()
    except (ValueError, OverflowError, OSError):
        text = f"SOURCE_DATE_EPOCH is '{epoch}'. Set it to seconds since 1970, or unset it."
        raise InputError(text) from None


def software_versions(with_sampler: bool) -> dict[str, str]:
    versions = {"reportgen": VERSION, "Python": platform.python_version()}
    for name in ("NumPy", "SciPy", "Numba", *(("NumPyro", "JAX") if with_sampler else ())):
        versions[name] = _installed_version(name)
    return versions


@cache
def _installed_version(name: str) -> str:
    return metadata.version(name)
