"""For fewest late orders: those that take most from the rest are given up, and go last.

This is Moore's rule for one machine (1968), run on each. No priority rule gives an order up, and a search finds such
orders slowly, since sending one to the end takes many moves that each look like a loss.
"""

from heapq import heappop, heappush

import numpy as np

from engine._kernel.arrays import Flags, Floats, Ints
from engine._kernel.bounds import sum_to_end
from engine._kernel.pools import shortest_durations
from engine._kernel.shop import Shop
from engine._kernel.solution import Solution

PACES = (0.8, 0.9, 1.0, 1.1, 0.7, 0.95, 0.85, 0.6)
"""Against that of the plan in hand, the likeliest first. A machine that waits for others needs a margin."""


def triage(shop: Shop, in_hand: Solution, pace: float) -> Ints:
    """Per order, its batch for `dispatch`."""
    goes_last = given_up(shop, in_hand, pace)
    goes_last[shop.operations.order[shop.operations.is_running]] = False
    return goes_last.astype(np.int64)


def given_up(shop: Shop, in_hand: Solution, pace: float) -> Flags:
    """Orders come in by due date. While a machine has more than it can do by then, its largest for its weight goes."""
    orders, option, first = shop.orders, in_hand.decisions.option, shop.orders.first_operation.tolist()
    durations = shop.options.duration[option]
    machine, seconds = shop.options.machine[option].tolist(), durations.tolist()
    mean_seconds = (np.add.reduceat(durations, first[:-1]) / np.diff(first)).tolist()
    room, is_out = (pace * _done_by_due_date(shop, in_hand)).tolist(), (orders.weight == 0) | _is_hopeless(shop)
    load, largest = [0] * len(shop.machines.ready), [list[tuple[float, int]]() for _ in shop.machines.ready]

    def give_up(order: int) -> None:
        for operation in range(first[order], first[order + 1]) if not is_out[order] else ():
            load[machine[operation]] -= seconds[operation]
        is_out[order] = True

    for order in np.argsort(orders.due, kind="stable").tolist():
        steps = () if is_out[order] else range(first[order], first[order + 1])
        for operation in steps:
            load[machine[operation]] += seconds[operation]
            size = (seconds[operation] + mean_seconds[order]) / orders.weight[order]
            heappush(largest[machine[operation]], (-size, order))
        for operation in steps:
            while not is_out[order] and load[machine[operation]] > room[operation]:
                give_up(heappop(largest[machine[operation]])[1])
    return np.asarray(is_out)


def _is_hopeless(shop: Shop) -> Flags:
    """Late even with the shop to itself, round the clock."""
    orders = shop.orders
    longest_route = np.maximum.reduceat(sum_to_end(shop, shortest_durations(shop)), orders.first_operation[:-1])
    return np.asarray(orders.release + longest_route > orders.due)


def _done_by_due_date(shop: Shop, in_hand: Solution) -> Floats:
    """Per operation, the work that its machine has done by then. So shifts, changeovers and waiting all count."""
    option, end = in_hand.decisions.option, in_hand.timing.end
    machine, due = shop.options.machine[option], shop.orders.due[shop.operations.order]
    in_turn, done = np.lexsort((end, machine)), np.zeros(len(end))
    for own in np.split(in_turn, np.flatnonzero(np.diff(machine[in_turn])) + 1):
        done[own] = np.interp(due[own], np.r_[0, end[own]], np.r_[0, np.cumsum(shop.options.duration[option[own]])])
    return done
