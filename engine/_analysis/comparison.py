"""Several results for one plant and objective, side by side."""

from collections.abc import Sequence
from dataclasses import replace

from engine._analysis.result import Planned, Unplanned
from engine._model.objectives import ranks_before


def best_of(results: Sequence[Planned | Unplanned]) -> list[Planned]:
    """Those that no other beats."""
    planned = [result for result in results if isinstance(result, Planned)]
    return [result for result in planned if not any(ranks_before(other.values, result.values) for other in planned)]


def with_best_bounds(results: Sequence[Planned | Unplanned]) -> list[Planned | Unplanned]:
    """A bound holds for the plant, whichever method found it."""
    bounds = tuple(map(max, zip(*(result.bounds for result in results if isinstance(result, Planned)), strict=True)))
    return [replace(result, bounds=bounds) if isinstance(result, Planned) else result for result in results]
