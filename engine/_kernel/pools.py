"""Capacity that several operations have to share: a machine, a group of alternative machines, or a material's tanks."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import NEVER, NONE, Flags, Floats, Ints, ints
from engine._kernel.shop import Shop

_ROUNDING = 1e-5
"""In seconds. Taken off before rounding up, so that an error in adding floats cannot raise a bound."""


class Pool(NamedTuple):
    operations: Ints
    seconds: Floats
    """Per operation, what it needs at the least."""
    starts: Floats
    ends: Floats
    """Spans of time, each of which gives one second of capacity per second."""

    def finish(self, loads: Floats) -> Ints:
        """For each load above 0, the first moment by which the pool can have served it."""
        moments = np.concatenate([self.starts, self.ends])
        turn = np.argsort(moments, kind="stable")
        moments, rate = moments[turn], np.cumsum(np.where(turn < len(self.starts), 1, -1))[:-1]
        served = np.concatenate([[0.0], np.cumsum(rate * np.diff(moments))])
        step = np.clip(np.searchsorted(served, loads - _ROUNDING) - 1, 0, len(rate) - 1)
        ends = moments[step] + (loads - served[step]) / np.maximum(rate[step], 1)
        return np.asarray(np.ceil(ends - _ROUNDING), dtype=np.int64)


def shortest_durations(shop: Shop) -> Ints:
    return np.minimum.reduceat(shop.options.duration, shop.operations.first_option[:-1])


def machine_pools(shop: Shop, arrival: Ints) -> Iterator[Pool]:
    """Each machine with the work that only it can do, and each group of alternatives with all its work."""
    first_options, shortest = shop.operations.first_option, shortest_durations(shop)
    machine, group = shop.options.machine[first_options[:-1]], linked_machines(shop, shop.options.operation)
    for own, operations in _grouped(machine, (shortest > 0) & (np.diff(first_options) == 1)):
        yield _open_hours(shop, [own], operations, shortest, arrival)
    for own, operations in _grouped(group[machine], (shortest > 0) & (np.bincount(group)[group[machine]] > 1)):
        yield _open_hours(shop, np.flatnonzero(group == own).tolist(), operations, shortest, arrival)


def material_pools(shop: Shop) -> Iterator[Pool]:
    shortest = shortest_durations(shop)
    for _, operations in _grouped(shop.operations.material, shop.operations.material != NONE):
        yield tank_pool(shop, operations, shortest)


def tank_pool(shop: Shop, operations: Ints, shortest: Ints) -> Pool:
    """For operations of one material. No tank runs empty faster than the quickest of them draws."""
    material, grams = shop.operations.material[operations[0]], shop.operations.grams[operations]
    tanks = slice(*shop.tanks.first_of_material[material : material + 2])
    pace, available = float((grams / shortest[operations]).max()), shop.tanks.available[tanks].astype(np.float64)
    return Pool(operations, grams / pace, available, available + shop.tanks.grams[tanks] / pace)


def _grouped(keys: Ints, is_member: Flags) -> Iterator[tuple[int, Ints]]:
    members = np.flatnonzero(is_member)
    members = members[np.argsort(keys[members], kind="stable")]
    values, starts = np.unique(keys[members], return_index=True)
    return zip(values.tolist(), np.split(members, starts[1:]), strict=False)


def linked_machines(shop: Shop, *links: Ints) -> Ints:
    """Per machine, the lowest-numbered one that a chain of links leads to. Options with the same number are linked."""
    group, before, machine = np.arange(len(shop.machines.ready), dtype=np.int64), None, shop.options.machine
    while before is None or (group != before).any():
        before = group.copy()
        for link in links:
            lowest = ints(int(link.max()) + 1, NEVER)
            np.minimum.at(lowest, link, group[machine])
            np.minimum.at(group, machine, lowest[link])
        group = group[group]
    return group


def _open_hours(shop: Shop, machines: list[int], operations: Ints, shortest: Ints, arrival: Ints) -> Pool:
    spans = np.concatenate([np.arange(*shop.machines.first_span[machine : machine + 2]) for machine in machines])
    starts = np.maximum(shop.spans.start[spans], shop.machines.ready[shop.spans.machine[spans]])
    starts = np.maximum(starts, arrival[operations].min()).astype(np.float64)
    return Pool(operations, shortest[operations].astype(np.float64), starts, np.maximum(shop.spans.end[spans], starts))
