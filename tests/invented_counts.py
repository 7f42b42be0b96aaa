"""Small invented data files, for tests of what is done with files and not of their numbers."""

import numpy as np

AGES = (3, 4, 5)


def counts(seed: int, last: int = 2022) -> dict[int, list[int]]:
    """By return year. A later `last` only adds years."""
    rng = np.random.default_rng(seed)
    drawn = (np.array([900, 4000, 2500]) * rng.lognormal(0, 0.3, (40, 3))).astype(int).tolist()
    return dict(zip(range(2000, last + 1), drawn, strict=False))


def unnamed(table: dict[int, list[int]]) -> bytes:
    rows = (f"{year},{','.join(map(str, fish))}" for year, fish in table.items())
    return "\n".join(["Return Year,Age 3,Age 4,Age 5", *rows, ""]).encode()


def named(**stocks: dict[int, list[int]]) -> bytes:
    rows = (
        f"{name},Chinook,{year},{','.join(map(str, fish))}"
        for name, table in stocks.items()
        for year, fish in table.items()
    )
    return "\n".join(["Stock,Species,Return Year,Age 3,Age 4,Age 5", *rows, ""]).encode()


def revised(table: dict[int, list[int]], year: int = 2022) -> dict[int, list[int]]:
    return table | {year: [fish * 2 for fish in table[year]]}
