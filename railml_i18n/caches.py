"""Caches that have texts of the user's in them. They are emptied when a call of the library ends."""

import functools
from collections.abc import Callable
from typing import ParamSpec, TypeVar, cast

_Parameters = ParamSpec("_Parameters")
_Result = TypeVar("_Result")

_emptiers: list[Callable[[], None]] = []


def cached_for_the_call(size: int) -> Callable[[Callable[_Parameters, _Result]], Callable[_Parameters, _Result]]:
    """Decorate a function of a module as `functools.lru_cache` does."""

    def decorate(function: Callable[_Parameters, _Result]) -> Callable[_Parameters, _Result]:
        cached = functools.lru_cache(size)(function)
        _emptiers.append(cached.cache_clear)
        return cast("Callable[_Parameters, _Result]", cached)

    return decorate


def empty_after_each_call(empty: Callable[[], None]) -> None:
    """Register a cache of another kind, which lives as long as the process."""
    _emptiers.append(empty)


def empty_caches() -> None:
    for empty in _emptiers:
        empty()
