"""`swap-move`: a starting plan for filling lines, shortened by SWAP and MOVEX (Promjun 2018)."""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import combinations, count, takewhile
from math import inf
from statistics import fmean

import numpy as np

from engine._kernel.arrays import MAKESPAN, OVERRUN, Ints, firsts, ints_of
from engine._kernel.decisions import Decisions, copy_decisions, new_decisions
from engine._kernel.dispatch import running_operations
from engine._kernel.lines import Lines, time_lines
from engine._kernel.overtime import allow_all_overtime
from engine._kernel.shop import Shop
from engine._kernel.timing import new_timing
from engine._language import phrase, say
from engine._methods import declared
from engine._methods.base import Outcome, Task
from engine._methods.incumbent import Incumbent
from engine._methods.rules import share_tanks_among_running_orders
from engine._model.plant import Plant

Queues = list[list[int]]
"""Per machine, its orders in turn, without a running one. An order and its one operation have the same number."""


def run_swap_move(task: Task) -> Outcome:
    queues = starting_queues(task.plant)
    incumbent = Incumbent(task, lambda shop: _Floor(task, shop, queues).decisions(queues))
    floor, moves = _Floor(task, incumbent.shop, queues), declared.MOVES.of(task.parameters)
    steps = {name: step for name, step in (("swap", floor.swaps), ("movex", floor.moves)) if moves in ("both", name)}
    incumbent.keep_stage(phrase("Start"))
    for number in count(1):
        before = queues
        for name, step in steps.items():
            if (better := floor.shortest(queues, step(queues))) is not queues:
                queues = better
                incumbent.go_on_from(floor.decisions(queues))
                incumbent.keep_stage(f"{name.upper()} {number}")
        if not task.seconds_left:
            incumbent.note = say("It was ended in round {number}, before it had tried every change.", number=number)
        if queues is before or number == declared.ROUNDS.of(task.parameters) or not task.seconds_left:
            break
    return incumbent.outcome()


def starting_queues(plant: Plant) -> Queues:
    """Urgent orders, then the rest by due date, each behind the order from which it changes over most cheaply."""
    machines, orders = list(plant.machines.values()), list(plant.orders.values())
    numbers = {machine.name: number for number, machine in enumerate(machines)}
    lots, price = [plant.attributes_of(operation) for operation in plant.operations], _prices_of_kinds(plant)
    queues: Queues = [[] for _ in machines]
    last: list[int | None] = [None for _ in machines]
    busy_until = [machine.ready for machine in machines]

    def turn(order: int) -> tuple[bool, bool, float]:
        due = orders[order].due
        return not plant.operations[order].is_running, not orders[order].is_urgent, inf if due is None else due

    def offer(order: int, machine: int, duration: int) -> tuple[float, int, int]:
        rules, before = machines[machine].changeovers, last[machine]
        if rules is None or before is None:
            return 0, busy_until[machine] + duration, machine
        pair = lots[before], lots[order]
        return price(rules.changed(*pair)), busy_until[machine] + rules.seconds(*pair) + duration, machine

    for order in sorted(range(len(orders)), key=turn):
        operation = plant.operations[order]
        _, end, machine = min(offer(order, numbers[one.machine], one.duration) for one in operation.options)
        busy_until[machine], last[machine] = end, order
        queues[machine] += [] if operation.is_running else [order]
    return queues


def _prices_of_kinds(plant: Plant) -> Callable[[frozenset[str]], float]:
    """A kind of changeover is the set of attributes that change. Its price is its mean time over the plant."""
    rules = [rule for machine in plant.machines.values() if machine.changeovers for rule in machine.changeovers.rules]

    @cache
    def price(kind: frozenset[str]) -> float:
        if seconds := [rule.seconds for rule in rules if rule.changes == kind]:
            return fmean(seconds)
        return sum(price(frozenset({name})) for name in kind) if len(kind) > 1 else 0.0

    return price


def _tank_ranks(plant: Plant, shop: Shop) -> Ints:
    """Per option: the earlier due, then the faster machine, then the larger size."""
    order = shop.options.operation
    pieces = np.array([float(one.quantity) or 1.0 for one in plant.orders.values()])[order]
    speed = np.round(pieces / np.maximum(shop.options.duration, 1), 3)  # Durations are rounded up to the second.
    turns = np.lexsort((-shop.operations.grams[order] / pieces, -speed, shop.orders.due[order]))
    return np.argsort(turns)


class _Floor:
    """Times queues under every rule, with all overtime, and lists the queues that differ from them by one change."""

    def __init__(self, task: Task, shop: Shop, start: Queues) -> None:
        self._task, plant = task, task.plant
        self._shop, self._timing, self._ranks = shop, new_timing(shop), _tank_ranks(plant, shop)
        self._is_urgent = [order.is_urgent for order in plant.orders.values()]
        self._option = [dict[int, int]() for _ in plant.machines]
        pairs = zip(shop.options.machine.tolist(), shop.options.operation.tolist(), strict=True)
        for option, (machine, order) in enumerate(pairs):
            self._option[machine][order] = option
        self._decisions, running = new_decisions(shop), running_operations(shop)
        self._decisions.sequence[: len(running)] = running
        self._decisions.smallest_tanks_first[0] = True
        allow_all_overtime(shop, self._decisions)
        if self._length(start)[0]:
            share_tanks_among_running_orders(shop, self._decisions)

    def decisions(self, queues: Queues) -> Decisions:
        self._length(queues)
        return copy_decisions(self._decisions)

    def shortest(self, queues: Queues, candidates: Iterator[Queues]) -> Queues:
        best, least = queues, self._length(queues)
        for candidate in candidates:
            if not self._task.seconds_left:
                break
            if (length := self._length(candidate)) < least:
                best, least = candidate, length
        return best

    def swaps(self, queues: Queues) -> Iterator[Queues]:
        places = [(machine, place, order) for machine, queue in enumerate(queues) for place, order in enumerate(queue)]
        # Pairs that cannot be swapped can be millions in a row.
        pairs = takewhile(lambda _: self._task.seconds_left, combinations(places, 2))
        for (machine, place, order), (other_machine, other_place, other) in pairs if len(queues) > 1 else ():
            is_eligible = order in self._option[other_machine] and other in self._option[machine]
            if machine != other_machine and is_eligible and self._is_urgent[order] == self._is_urgent[other]:
                changed = [*map(list, queues)]
                changed[machine][place], changed[other_machine][other_place] = other, order
                yield changed

    def moves(self, queues: Queues) -> Iterator[Queues]:
        """Urgent orders stay ahead of the others."""
        self._length(queues)
        source = int(self._shop.options.machine[self._decisions.option[np.argmax(self._timing.end)]])
        for order in queues[source]:
            for machine, queue in enumerate(queues):
                if machine != source and order in self._option[machine]:
                    urgent = sum(self._is_urgent[other] for other in queue)
                    for place in range(urgent + 1) if self._is_urgent[order] else range(urgent, len(queue) + 1):
                        changed = [*map(list, queues)]
                        changed[source].remove(order)
                        changed[machine].insert(place, order)
                        yield changed

    def _length(self, queues: Queues) -> tuple[float, float]:
        edges = firsts(map(len, queues))
        options = ints_of(own[order] for own, queue in zip(self._option, queues, strict=True) for order in queue)
        time_lines(self._shop, self._decisions, self._timing, Lines(options, edges[:-1].copy(), edges[1:], self._ranks))
        return self._timing.goals[OVERRUN], self._timing.goals[MAKESPAN]
