"""Rules on what a machine does in turn: operations, changeovers, maintenance and tools."""

from collections.abc import Iterator
from itertools import chain, compress
from operator import attrgetter

from engine._analysis.checker.case import Case
from engine._analysis.magazines import loadings
from engine._language import say
from engine._model.calendar import Span
from engine._model.plan import Placement, Service

_Turn = Placement | Span | Service
"""An operation, a changeover or maintenance."""


def _name(turn: _Turn) -> str:
    if isinstance(turn, Placement):
        return say("order {order}", order=turn.order)
    return say("a changeover") if isinstance(turn, Span) else say("maintenance")


def _one_at_a_time(case: Case) -> Iterator[str]:
    turns: dict[str, list[_Turn]] = {machine: [] for machine in case.plant.machines}
    for (machine, _), span in case.changeovers.by_gap.items():
        turns[machine].append(span)
    for row in chain[Service | Placement](case.plan.services, compress(case.rows, case.takes_turn)):
        turns[row.machine].append(row)
    for machine, own in turns.items():
        running: _Turn | None = None
        # Two sorts by numbers are quicker than one by pairs.
        for turn in sorted(sorted(own, key=attrgetter("end")), key=attrgetter("start")):
            if running and turn.start < running.end:
                yield say(
                    "{machine} has {one} and {other} at once at {when}.",
                    machine=machine,
                    one=_name(running),
                    other=_name(turn),
                    when=case.when(turn.start),
                )
            if running is None or turn.end > running.end:
                running = turn


def _changeovers(case: Case) -> Iterator[str]:
    gaps, strays = case.changeovers
    for row in strays:
        when = case.when(row.start)
        yield say(
            "The changeover on {machine} at {when} is not between two operations.", machine=row.machine, when=when
        )
    with_rows = {machine for machine, _ in gaps}
    for name, machine in case.plant.machines.items():
        work = case.work[name] if machine.changeovers or name in with_rows else []
        before = machine.resumed.lot if machine.resumed else None
        for done, one in enumerate(work):
            lot = case.plant.attributes_of(one.operation)
            needed = machine.changeovers.seconds(before, lot) if machine.changeovers and before else 0
            given = case.open_time[name].open.seconds(*gaps[name, done]) if (name, done) in gaps else 0
            if given != needed:
                yield say(
                    "The changeover on {machine} from order {before} to {after} needs {needed} s of open time, "
                    "not {given} s.",
                    machine=name,
                    before=work[done - 1].operation.order if done else (before or {}).get("order"),
                    after=one.operation.order,
                    needed=needed,
                    given=given,
                )
            before = lot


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
                yield say(
                    "{machine} has no maintenance of {seconds} s that ends between {first} and {last}.",
                    machine=name,
                    seconds=task.duration,
                    first=case.when(task.earliest_end),
                    last=case.when(task.latest_end),
                )
        for service in services[missed:]:
            yield say(
                "The maintenance of {machine} at {when} is not part of the plant.",
                machine=name,
                when=case.when(service.start),
            )


def _magazines(case: Case) -> Iterator[str]:
    for loading in loadings(case.plant, case.placed):
        machine, period = case.plant.machines[loading.machine], case.plant.settings.tool_period
        left_in = machine.resumed.slots if machine.resumed and machine.ready // period == loading.period else 0
        if loading.slots + left_in > loading.capacity:
            yield say(
                "{machine} needs {needed} tool slots in the period from {when}, but has {slots}.",
                machine=machine.name,
                needed=loading.slots + left_in,
                when=case.when(loading.period * period),
                slots=loading.capacity,
            )


RULES = (_one_at_a_time, _changeovers, _maintenance, _magazines)
