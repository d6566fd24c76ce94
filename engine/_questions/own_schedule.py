"""The plant's own schedule: completed, checked and priced."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from math import inf
from typing import NamedTuple

from engine import _words as words
from engine._analysis.checker import find_faults
from engine._analysis.checker.case import Case, make_case
from engine._analysis.open_time import SpanSet
from engine._analysis.placed import name_of
from engine._analysis.result import Attempt, Planned
from engine._analysis.resuming.joining import joined
from engine._analysis.resuming.open_part import open_part
from engine._language import say
from engine._methods import HOLDING, OWN_SCHEDULE
from engine._model.calendar import LONGEST_PLAN, MINUTE, WEEK, Span, Window
from engine._model.objectives import Objective
from engine._model.plan import NO_END, Booking, Draw, Placement, Plan, key
from engine._model.plant import Machine, Pin, Plant
from engine._questions.watch import Watch
from engine._solving import Request, carry_out, checked

_LEEWAY = MINUTE
_SECONDS = 4.0


class Appraisal(NamedTuple):
    faults: list[str]
    result: Planned | None
    """The schedule itself; or if it has faults, the nearest plan that keeps its sequences and every rule."""


def appraise(plant: Plant, given: Plan, objective: Objective, watch: Watch, draws: Sequence[Draw] = ()) -> Appraisal:
    """`draws` are another plan's. A schedule that was made from that plan may need its choice of tanks."""
    hinted = _appraise(plant, replace(given, draws=tuple(draws)), objective, watch)
    if not (hinted.faults and draws):
        return hinted
    both = _appraise(plant, given, objective, watch), hinted
    return min(both, key=lambda one: (len(one.faults), one.result.values if one.result else (inf,)))


def _appraise(plant: Plant, given: Plan, objective: Objective, watch: Watch) -> Appraisal:
    """A schedule seldom lists overtime, changeovers, maintenance or tanks, so they are filled in where they fit."""
    part, past = open_part(plant), plant.history.past if plant.history else Plan(())
    rest = replace(given, placements=tuple(row for row in given.placements if key(row) in part.positions))
    rest = _completed(part, replace(rest, services=tuple(one for one in given.services if one.start >= plant.now)))
    drawn = set(past.draws)
    drawing = replace(rest, draws=tuple(one for one in given.draws if one not in drawn and one.order in part.orders))
    plan, attempt = joined(plant, past, drawing), Attempt(plant, OWN_SCHEDULE, objective, 0.0)
    if isinstance(exact := checked(attempt, plant, plan), Planned):
        return Appraisal([], exact)
    faults, request = _faults(part, rest), Request(time_limit=_SECONDS, previous=plan)
    # Its times are its own, so no earlier plan holds them frozen.
    free = replace(plant, history=plant.history and replace(plant.history, frozen_until=plant.now, previous=plan))
    held = carry_out(free, HOLDING, objective, request, watch.stop)
    if not isinstance(held, Planned):
        return Appraisal([*faults, held.reason], None)
    if not faults and any(_moved(plant, plan, held.plan)):
        # With its times fixed, only the tanks and the maintenance are left to search for.
        pins = {key(row): Pin(row.machine, row.start) for row in rest.placements}
        fitted = carry_out(replace(free, pins=pins), HOLDING, objective, request, watch.stop)
        held = fitted if isinstance(fitted, Planned) else held
    if isinstance(make_case(part, rest), Case):
        moved = next(_moved(plant, plan, held.plan), None)
        faults = (faults or [_has_to_wait(plant, moved)]) if moved else []
    return Appraisal(faults, replace(held, plant=plant, method=OWN_SCHEDULE, bounds=(0.0,) * len(held.bounds)))


def _moved(plant: Plant, plan: Plan, held: Plan) -> Iterator[Placement]:
    """People write times to the minute, and may allow more time than the work needs."""
    given = {key(row): row for row in plan.placements}
    for row in sorted(held.placements, key=lambda row: row.start):
        own = given[key(row)]
        if row.start >= plant.now and (row.machine != own.machine or row.end > own.end + _LEEWAY):
            yield row


def _has_to_wait(plant: Plant, row: Placement) -> str:
    name, when = name_of(plant.operations[plant.positions[key(row)]]), words.moment(row.start, plant.settings)
    return say(
        "No way was found to give {operation} its material, or its machine's maintenance, in time. "
        "It can start at {when}.",
        operation=name,
        when=when,
    )


def _faults(plant: Plant, plan: Plan) -> list[str]:
    """Of what the schedule says."""
    orders = {name: replace(order, demand=None) for name, order in plant.orders.items()}
    machines = {name: one if plan.services else replace(one, maintenance=()) for name, one in plant.machines.items()}
    return find_faults(replace(plant, orders=orders, machines=machines), plan)


def _completed(plant: Plant, given: Plan) -> Plan:
    placements, bookings, changeovers = list[Placement](), list[Booking](), list[Placement]()
    until = min(max((max(row[-2:]) for row in given.placements), default=0) + 8 * WEEK, LONGEST_PLAN)
    listed = {key(row): Span(row.start, row.end) for row in given.changeovers}
    for name, machine in plant.machines.items():
        filler, free = _Filler(machine, until), machine.ready
        lot, services = (
            machine.resumed.lot if machine.resumed else None,
            [one for one in given.services if one.machine == name],
        )
        for row in sorted((row for row in given.placements if row.machine == name), key=lambda row: row[-2:]):
            operation = plant.operations[plant.positions[key(row)]]
            if (option := operation.option_on(name)) and plant.takes_turn(operation, option):
                before, lot = lot, plant.attributes_of(operation)
                if (
                    machine.changeovers
                    and before
                    and free < row.start
                    and (seconds := machine.changeovers.seconds(before, lot))
                ):
                    gaps = SpanSet(Span(one.start, one.end) for one in services).gaps(free, row.start)
                    gap = listed.get(key(row)) or max(gaps, key=filler.regular_seconds, default=Span(free, row.start))
                    changeovers.append(row._replace(start=gap.start, end=filler.fit(gap, seconds)))
                row = row._replace(end=(free := filler.fit(Span(row.start, row.end), option.duration)))
            placements.append(row._replace(end=row.start) if row.end == NO_END else row)
        bookings += (Booking(name, *span) for span in filler.booked.values())
    return Plan(tuple(placements), tuple(bookings), tuple(changeovers), given.services)


class _Filler:
    """Books on one machine the overtime that work needs to fit the time given for it."""

    def __init__(self, machine: Machine, until: int) -> None:
        hours = machine.hours(until if machine.calendar else 2 * LONGEST_PLAN)
        self._regular, self._windows = SpanSet(hours.regular), hours.windows
        self.booked: dict[Window, Span] = {}

    def regular_seconds(self, span: Span) -> int:
        return self._regular.seconds(*span)

    def fit(self, span: Span, seconds: int) -> int:
        """Where the work ends; the end of the span if it does not fit."""
        start, end = span.start, 2 * LONGEST_PLAN if span.end == NO_END else span.end
        windows = [
            one
            for one in self._windows
            if one.start < end and one.end > start and (span.end != NO_END or one.start <= start)
        ]
        lacking, pieces = seconds - self._regular.seconds(start, end), list(self._regular.pieces(start, end))
        if span.end == NO_END and windows:
            lacking = seconds
        for window in sorted(windows, key=lambda one: (one.end < end, one.start)):
            first, last = max(window.start, start), min(window.end, end)
            if lacking > 0:
                pieces.append(piece := Span(first, min(last, first + lacking)))
                lacking -= piece.end - piece.start
                since = (
                    self.booked[window].start
                    if window in self.booked
                    else window.start
                    if window.follows_shift
                    else first
                )
                self.booked[window] = Span(since, piece.end)
        for piece in sorted(pieces):
            if seconds <= piece.end - piece.start:
                return piece.start + seconds if seconds else start
            seconds -= piece.end - piece.start
        return max(span.end, start)
