"""Python's search for garbage, in the processes that are our own. A program that imports the engine keeps its way."""

import gc

_OBJECTS_PER_COLLECTION = 100_000


def collect_seldom() -> None:
    """At its usual pace it takes a third of the time to read a large plant, and a sixth of the time to check a plan."""
    gc.set_threshold(_OBJECTS_PER_COLLECTION)
