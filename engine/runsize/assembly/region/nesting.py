"""Groups within groups, from the path that each stock gives."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches

from runsize.errors import InputError
from runsize.schema.region import GroupPath, GroupSettings, path_key


@dataclass(eq=False)
class Nest:
    """A group. Its stocks are places in the list of paths that it was made from."""

    path: GroupPath
    name: str = ""
    own: list[int] = field(default_factory=list)
    """The stocks that are in no group within it."""
    inner: list["Nest"] = field(default_factory=list)

    def walk(self) -> Iterator["Nest"]:
        """Itself, then every group within it."""
        yield self
        for nest in self.inner:
            yield from nest.walk()

    @property
    def stocks(self) -> list[int]:
        return sorted(place for nest in self.walk() for place in nest.own)


def nests_of(paths: Sequence[GroupPath]) -> list[Nest]:
    """The widest groups, in the order of their first stocks and as those spell them."""
    top = Nest(())
    found = {top.path: top}
    for place, path in enumerate(paths):
        nest = top
        for depth, name in enumerate(path, start=1):
            if (key := path_key(path[:depth])) not in found:
                found[key] = Nest((*nest.path, name))
                nest.inner.append(found[key])
            nest = found[key]
        nest.own.append(place)
    uses = Counter(key[-1:] for key in found)
    for key, nest in found.items():
        nest.name = ", ".join(nest.path if uses[key[-1:]] > 1 else nest.path[-1:])
    return top.inner


def every_nest(widest: Sequence[Nest]) -> list[Nest]:
    return [nest for top in widest for nest in top.walk()]


def settings_by_nest(
    nests: Sequence[Nest], settings: Sequence[GroupSettings]
) -> dict[Nest, GroupSettings]:
    """Raises InputError unless each of the settings names one group, and no other's."""
    found: dict[Nest, GroupSettings] = {}
    for one in settings:
        named, typed = [nest for nest in nests if one.names(nest.path)], ", ".join(one.name)
        named = [nest for nest in named if len(nest.path) == len(one.name)] or named
        if not named:
            close = get_close_matches(typed, [nest.name for nest in nests], n=1)
            hint = f"Did you mean '{close[0]}'?" if close else "Give it to some stocks as 'group'."
            raise InputError(f"No stock is in a group called '{typed}'. {hint}")
        if len(named) > 1:
            example = ", ".join(f'"{name}"' for name in named[0].path)
            raise InputError(f"Several groups are called '{typed}'. Write name = [{example}].")
        if found.setdefault(named[0], one) is not one:
            raise InputError(f"The group '{typed}' is given its options twice. Keep one entry.")
    return found


def refuse_two_rules(settings: Mapping[Nest, GroupSettings], ruled: Mapping[int, str]) -> None:
    """`ruled` are the names of the stocks that have a harvest rule, by their places."""
    groups = [nest for nest, own in settings.items() if own.has_rule]
    for nest in groups:
        within = [each.name for each in nest.walk() if each is not nest and each in groups]
        if within := within + [ruled[place] for place in nest.stocks if place in ruled]:
            raise InputError(
                f"{nest.name} has a harvest rule, and so has {within[0]} within it. The two would "
                "give different harvests of the same fish. Keep the rule at one level."
            )
