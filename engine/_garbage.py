"""Python's search for garbage, in the processes that are our own. A program that imports the engine keeps its way."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager

_OBJECTS_PER_COLLECTION = 100_000


def collect_seldom() -> None:
    """At its usual pace it takes a third of the time to read a large plant, and a sixth of the time to check a plan."""
    gc.set_threshold(_OBJECTS_PER_COLLECTION)


@contextmanager
def not_collecting() -> Iterator[None]:
    """For making very many objects that all stay. That would set off a search through the whole of a large plant."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
