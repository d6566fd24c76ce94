"""Rules on booked overtime."""

from bisect import bisect_right
from collections import Counter
from collections.abc import Iterator

from engine._analysis.checker.case import Case, Queue
from engine._language import say
from engine._model.plan import Booking, Placement


def _name(case: Case, booking: Booking) -> str:
    return say("The overtime on {machine} at {when}", machine=booking.machine, when=case.when(booking.start))


def _in_windows(case: Case) -> Iterator[str]:
    taken = set()
    for booking in case.plan.bookings:
        window = case.open_time[booking.machine].window_of(booking)
        if booking.end <= booking.start:
            yield say("{overtime} does not end after it starts.", overtime=_name(case, booking))
        elif window is None:
            yield say("{overtime} does not lie within one overtime window.", overtime=_name(case, booking))
        elif (booking.machine, window) in taken:
            yield say("{overtime} is a second booking in one window.", overtime=_name(case, booking))
        elif window.follows_shift and booking.start != window.start:
            yield say("{overtime} does not start where the shift ends.", overtime=_name(case, booking))
        taken.add((booking.machine, window))


def _worked(case: Case) -> Iterator[str]:
    """A booking ends with work. It starts with work too, unless it has to start where the shift ends."""
    changeovers: dict[str, list[Placement]] = {booking.machine: [] for booking in case.plan.bookings}
    for row in case.plan.changeovers:
        if row.machine in changeovers and row.end > row.start:
            changeovers[row.machine].append(row)
    busy = {machine: _BusyTime(case.queues[machine], own) for machine, own in changeovers.items()}
    for booking in case.plan.bookings:
        window, is_busy = case.open_time[booking.machine].window_of(booking), busy[booking.machine].has_second
        if window and booking.end > booking.start:
            starts_idle = not window.follows_shift and not is_busy(booking.start)
            if starts_idle or not is_busy(booking.end - 1):
                yield say("{overtime} is longer than the work needs.", overtime=_name(case, booking))


class _BusyTime:
    """A second is busy if more rows have begun by then than have ended. Far quicker to make than a `SpanSet`."""

    def __init__(self, queue: Queue, changeovers: list[Placement]) -> None:
        self._starts = sorted(queue.starts + [row.start for row in changeovers])
        self._ends = sorted(queue.ends + [row.end for row in changeovers])

    def has_second(self, start: int) -> bool:
        return bisect_right(self._starts, start) > bisect_right(self._ends, start)


def _weekly_cap(case: Case) -> Iterator[str]:
    """A booking counts in the week in which its window starts."""
    settings = case.plant.settings
    if settings.overtime_cap is None:
        return
    booked: Counter[tuple[str, int]] = Counter()
    for name, machine in case.plant.machines.items():
        booked.update(
            {(name, week): seconds for week, seconds in (machine.resumed.overtime if machine.resumed else {}).items()}
        )
    named = set()
    for booking in sorted(case.plan.bookings):
        if window := case.open_time[booking.machine].window_of(booking):
            week = booking.machine, settings.week_of(window.start)
            booked[week] += booking.end - booking.start
            if week not in named and booked[week] > settings.overtime_cap:
                named.add(week)
                yield say(
                    "{overtime} takes its week past the cap of {cap} s.",
                    overtime=_name(case, booking),
                    cap=settings.overtime_cap,
                )


RULES = (_in_windows, _worked, _weekly_cap)
