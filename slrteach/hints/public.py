"""The public modules. `hints` lies below all of them and imports none, so it is told of them."""

from collections.abc import Iterator
from types import ModuleType

_told: dict[str, ModuleType] = {}
_searched: list[str] = []


def tell(module: ModuleType, also_search: tuple[str, ...]) -> None:
    _told[path_of(module)] = module
    _searched.extend(also_search)


def path_of(module: ModuleType) -> str:
    """As the course types it: "slr", or "slr.plot"."""
    return ".".join(["slr", *module.__name__.split(".")[1:]])


def kit() -> ModuleType:
    """What the course calls `slr`."""
    return _told["slr"]


def searched() -> Iterator[ModuleType]:
    """Where a function may be, if it is not where the student looked. The kit loads each when it is asked for."""
    yield kit()
    yield from (getattr(kit(), name) for name in _searched)


def is_public(module: ModuleType) -> bool:
    return module in _told.values()
