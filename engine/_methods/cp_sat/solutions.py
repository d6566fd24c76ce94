"""Between the kernel's plans and the model's values."""

from collections.abc import Callable, Iterator

from ortools.sat.python.cp_model import IntVar

from engine._kernel.overtime import booked_spans
from engine._kernel.shop import Shop
from engine._kernel.solution import Solution
from engine._kernel.timing import Timing
from engine._methods.cp_sat.calendars import Amount
from engine._methods.cp_sat.variables import Variables
from engine._methods.exact import Solved, turns_along
from engine._model.plan import Booking


def plan_as_values(variables: Variables, shop: Shop, best: Solution) -> Iterator[tuple[IntVar, int]]:
    """Values for the unknowns that decide a plan. All others follow from them."""
    (decisions, timing), tick = best, variables.tick
    chosen = (decisions.option - shop.operations.first_option[:-1]).tolist()
    for timed, start, end, option in zip(
        variables.operations, timing.start.tolist(), timing.end.tolist(), chosen, strict=True
    ):
        yield from ((timed.start, start // tick), (timed.end, end // tick))
        yield from ((choice.is_chosen, int(number == option)) for number, choice in enumerate(timed.choices))
    for service, end in zip(variables.services, timing.services.end.tolist(), strict=True):
        yield service.end, end // tick
    for choice, start, _ in variables.changeovers:
        if choice is variables.operations[choice.position].choices[chosen[choice.position]]:
            yield start, int(timing.changeover_start[choice.position]) // tick
    yield from _bookings_as_values(variables, shop, timing)
    draws, count = timing.draws, timing.draws.size[0]
    drawn = dict(
        zip(
            zip(draws.operation[:count].tolist(), shop.tanks.number[draws.tank[:count]].tolist(), strict=True),
            draws.grams[:count].tolist(),
            strict=True,
        )
    )
    yield from ((grams, drawn.get(pair, 0)) for pair, grams in variables.grams.items())


def _bookings_as_values(variables: Variables, shop: Shop, timing: Timing) -> Iterator[tuple[IntVar, int]]:
    names, until, booked = list(variables.plant.machines), variables.calendars_until, timing.bookings
    stretches = {
        (names[shop.spans.machine[span]], int(shop.spans.start[span])): (booked.start[number], booked.end[number])
        for number, span in enumerate(booked_spans(timing))
    }
    for name, hours in variables.hours.items():
        for window, start, end in hours.bookings:
            unbooked = window.start if window.follows_shift else window.end
            stretch = stretches.get((name, window.start), (unbooked, unbooked))
            yield from zip((start, end), (min(int(moment), until) for moment in stretch), strict=True)


def values_as_solved(variables: Variables, value: Callable[[Amount], int]) -> Solved:
    tick, choices = variables.tick, (choice for timed in variables.operations for choice in timed.choices)
    return Solved(
        starts=[value(timed.start) * tick for timed in variables.operations],
        ends=[value(timed.end) * tick for timed in variables.operations],
        options=[number for number, choice in enumerate(choices) if value(choice.is_chosen)],
        turns=turns_along(pair for pair, links in variables.follows.items() if any(map(value, links))),
        service_ends=[value(service.end) * tick for service in variables.services],
        bookings=[
            Booking(name, value(start), value(end))
            for name, hours in variables.hours.items()
            for _, start, end in hours.bookings
            if value(end) > value(start)
        ],
        always_open_from=variables.calendars_until,
        # A tank is kept for the order that takes the most from it.
        tank_users={
            tank: operation
            for (operation, tank), grams in sorted(variables.grams.items(), key=lambda entry: value(entry[1]))
            if value(grams)
        },
    )
