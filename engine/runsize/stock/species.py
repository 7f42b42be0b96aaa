"""What a species' name says of its life history."""

import re


def fixed_age(species: str) -> int | None:
    """Pink salmon all return at age 2. The other species return at several ages."""
    return (
        2
        if re.search(r"\b(pinks?|humpy|gorbuscha|saumon rose|pk[eo])\b", species.lower())
        else None
    )


def enters_sea_as_fry(species: str) -> bool:
    """Pink and chum salmon go to sea in the year after their brood year."""
    return bool(fixed_age(species) or re.search(r"\b(chum|k[eé]ta)\b", species.lower()))
