"""The checker: every rule of a plan in plain Python, one function for each."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from engine import _words as words
from engine._analysis.open_time import OpenTime, SpanSet, open_times
from engine._model.calendar import Span
from engine._model.plan import Booking, Placement, Plan
from engine._model.plant import Operation, Option, Plant


class _Placed(NamedTuple):
    operation: Operation
    placement: Placement
    option: Option


class _Case(NamedTuple):
    """A plan that has each operation once, on one of its machines."""

    plant: Plant
    plan: Plan
    placed: list[_Placed]
    """In the order of `Plant.operations`."""
    work: dict[str, list[Placement]]
    """Per machine, by start. Operations of no duration hold no machine and are left out."""
    open_time: dict[str, OpenTime]

    def when(self, seconds: int) -> str:
        return words.moment(seconds, self.plant.settings)


def find_faults(plant: Plant, plan: Plan) -> list[str]:
    """Each broken rule as a sentence. A plan passes if there is none."""
    if faults := [*_each_operation_once(plant, plan), *_machines_allowed(plant, plan)]:
        return faults
    case = _case(plant, plan)
    rules = (_durations, _earliest_starts, _steps_in_order, _one_at_a_time, _overtime_in_windows, _overtime_worked)
    return [fault for rule in rules for fault in rule(case)]


def _key(step: Operation | Placement) -> tuple[str, str, int]:
    return step.order, step.item, step.step


def _name(step: Operation | Placement) -> str:
    return f"Order {step.order} step {step.step}"


def _case(plant: Plant, plan: Plan) -> _Case:
    by_key = {_key(placement): placement for placement in plan.placements}
    placed = []
    for operation in plant.operations:
        placement = by_key[_key(operation)]
        option = next(option for option in operation.options if option.machine == placement.machine)
        placed.append(_Placed(operation, placement, option))
    work: dict[str, list[Placement]] = {name: [] for name in plant.machines}
    for placement in sorted(plan.placements, key=lambda placement: placement.start):
        if placement.end > placement.start:
            work[placement.machine].append(placement)
    return _Case(plant, plan, placed, work, open_times(plant, plan))


def _each_operation_once(plant: Plant, plan: Plan) -> Iterator[str]:
    times_placed = Counter(map(_key, plan.placements))
    for operation in plant.operations:
        if (times := times_placed.pop(_key(operation), 0)) != 1:
            yield f"{_name(operation)} " + (f"is planned {times} times." if times else "is missing.")
    for order, item, step in times_placed:
        yield f"Order {order} step {step} (item {item}) is not part of the plant."


def _machines_allowed(plant: Plant, plan: Plan) -> Iterator[str]:
    options = {_key(operation): operation.options for operation in plant.operations}
    for placement in plan.placements:
        allowed = options.get(_key(placement))
        if allowed and all(option.machine != placement.machine for option in allowed):
            yield f"{_name(placement)} cannot run on {placement.machine}."
    for booking in plan.bookings:
        if booking.machine not in plant.machines:
            yield f"Overtime is booked on {booking.machine}, which is not part of the plant."


def _durations(case: _Case) -> Iterator[str]:
    for _, placement, option in case.placed:
        given = case.open_time[placement.machine].open.seconds(placement.start, placement.end)
        if placement.end < placement.start:
            yield f"{_name(placement)} ends before it starts."
        elif given != option.duration:
            yield f"{_name(placement)} needs {option.duration} s of open time on {option.machine}, not {given} s."


def _earliest_starts(case: _Case) -> Iterator[str]:
    for _, placement, _ in case.placed:
        release, ready = case.plant.orders[placement.order].release, case.plant.machines[placement.machine].ready
        if placement.start < 0:
            yield f"{_name(placement)} starts before the plan does."
        elif placement.start < release:
            yield f"{_name(placement)} starts before its release at {case.when(release)}."
        elif placement.start < ready:
            yield f"{_name(placement)} starts before {placement.machine} is ready at {case.when(ready)}."


def _steps_in_order(case: _Case) -> Iterator[str]:
    for operation, placement, _ in case.placed:
        for before in (case.placed[position] for position in operation.after):
            if placement.start < (arrival := before.placement.end + before.option.transfer):
                yield f"{_name(placement)} starts before it arrives from the step before, at {case.when(arrival)}."


def _one_at_a_time(case: _Case) -> Iterator[str]:
    for machine, placements in case.work.items():
        running: Placement | None = None
        for placement in placements:
            if running and placement.start < running.end:
                orders = f"orders {running.order} and {placement.order}"
                yield f"{machine} has {orders} at once at {case.when(placement.start)}."
            if running is None or placement.end > running.end:
                running = placement


def _overtime_name(case: _Case, booking: Booking) -> str:
    return f"The overtime on {booking.machine} at {case.when(booking.start)}"


def _overtime_in_windows(case: _Case) -> Iterator[str]:
    taken = set()
    for booking in case.plan.bookings:
        window = case.open_time[booking.machine].window_of(booking)
        if booking.end <= booking.start:
            yield f"{_overtime_name(case, booking)} does not end after it starts."
        elif window is None:
            yield f"{_overtime_name(case, booking)} does not lie within one overtime window."
        elif (booking.machine, window) in taken:
            yield f"{_overtime_name(case, booking)} is a second booking in one window."
        elif window.follows_shift and booking.start != window.start:
            yield f"{_overtime_name(case, booking)} does not start where the shift ends."
        taken.add((booking.machine, window))


def _overtime_worked(case: _Case) -> Iterator[str]:
    """A booking ends with work. It starts with work too, unless it has to start where the shift ends."""
    busy = {
        machine: SpanSet(Span(placement.start, placement.end) for placement in case.work[machine])
        for machine in {booking.machine for booking in case.plan.bookings}
    }
    for booking in case.plan.bookings:
        window, worked = case.open_time[booking.machine].window_of(booking), busy[booking.machine].seconds
        if window and booking.end > booking.start:
            starts_idle = not window.follows_shift and not worked(booking.start, booking.start + 1)
            if starts_idle or not worked(booking.end - 1, booking.end):
                yield f"{_overtime_name(case, booking)} is longer than the work needs."
