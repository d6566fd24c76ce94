"""Rules on what a machine does in turn: operations, changeovers, maintenance and tools."""

from bisect import bisect_right
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from engine._analysis.checker.case import Case
from engine._analysis.magazines import loadings
from engine._model.calendar import Span
from engine._model.plan import Service


class _Turn(NamedTuple):
    start: int
    end: int
    what: str


def _one_at_a_time(case: Case) -> Iterator[str]:
    turns = {
        machine: [_Turn(one.placement.start, one.placement.end, f"order {one.operation.order}") for one in work]
        for machine, work in case.work.items()
    }
    for (machine, _), span in _changeovers_by_gap(case)[0].items():
        turns[machine].append(_Turn(*span, "a changeover"))
    for service in case.plan.services:
        turns[service.machine].append(_Turn(service.start, service.end, "maintenance"))
    for machine, own in turns.items():
        running: _Turn | None = None
        for turn in sorted(own):
            if running and turn.start < running.end:
                yield f"{machine} has {running.what} and {turn.what} at once at {case.when(turn.start)}."
            if running is None or turn.end > running.end:
                running = turn


def _changeovers_by_gap(case: Case) -> tuple[dict[tuple[str, int], Span], list[str]]:
    """By machine and the number of operations before it; rows in one gap count as one. Also those in no gap."""
    gaps: dict[tuple[str, int], Span] = {}
    faults = []
    for row in case.plan.changeovers:
        work = case.work[row.machine]
        done = bisect_right(work, row.start, key=lambda one: one.placement.end)
        if 0 < done < len(work) and row.start <= row.end <= work[done].placement.start:
            other = gaps.get((row.machine, done), row)
            gaps[row.machine, done] = Span(min(row.start, other.start), max(row.end, other.end))
        elif row.start != row.end:
            faults.append(f"The changeover on {row.machine} at {case.when(row.start)} is not between two operations.")
    return gaps, faults


def _changeovers(case: Case) -> Iterator[str]:
    gaps, faults = _changeovers_by_gap(case)
    yield from faults
    with_rows = {machine for machine, _ in gaps}
    for name, machine in case.plant.machines.items():
        work = case.work[name] if machine.changeovers or name in with_rows else []
        for done, (before, after) in enumerate(pairwise(work), 1):
            lots = (case.plant.attributes_of(one.operation) for one in (before, after))
            needed = machine.changeovers.seconds(*lots) if machine.changeovers else 0
            given = case.open_time[name].open.seconds(*gaps[name, done]) if (name, done) in gaps else 0
            if given != needed:
                orders = f"from order {before.operation.order} to {after.operation.order}"
                yield f"The changeover on {name} {orders} needs {needed} s of open time, not {given} s."


def _maintenance(case: Case) -> Iterator[str]:
    """The task that is due first takes the first service that suits it, which matches them all if anything does."""
    unmatched: dict[str, list[Service]] = {name: [] for name in case.plant.machines}
    for service in sorted(case.plan.services):
        unmatched[service.machine].append(service)
    for name, services in unmatched.items():
        missed = 0
        for task in sorted(case.plant.machines[name].maintenance, key=lambda task: task.latest_end):
            suiting = (
                one
                for one in services
                if one.end - one.start == task.duration and task.earliest_end <= one.end <= task.latest_end
            )
            if match := next(suiting, None):
                services.remove(match)
            else:
                missed += 1
                window = f"between {case.when(task.earliest_end)} and {case.when(task.latest_end)}"
                yield f"{name} has no maintenance of {task.duration} s that ends {window}."
        for service in services[missed:]:
            yield f"The maintenance of {name} at {case.when(service.start)} is not part of the plant."


def _magazines(case: Case) -> Iterator[str]:
    for loading in loadings(case.plant, case.placed):
        if loading.slots > loading.capacity:
            period = f"the period from {case.when(loading.period * case.plant.settings.tool_period)}"
            yield f"{loading.machine} needs {loading.slots} tool slots in {period}, but has {loading.capacity}."


RULES = (_one_at_a_time, _changeovers, _maintenance, _magazines)
