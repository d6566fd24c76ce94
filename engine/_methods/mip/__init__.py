"""`mip`: a mixed-integer model of the plant, solved by HiGHS one goal at a time."""

from collections import Counter
from math import comb

from engine._model.plant import Plant

MOST_PAIRS = 10_000


def too_large_for_mip(plant: Plant) -> str:
    """The model decides the order of every two things that may share a machine."""
    counts = Counter(option.machine for operation in plant.operations for option in operation.options)
    pairs = sum(comb(counts[name] + len(machine.maintenance), 2) for name, machine in plant.machines.items())
    return (
        f"{pairs:,} pairs of operations may share a machine, and it takes {MOST_PAIRS:,}" if pairs > MOST_PAIRS else ""
    )
