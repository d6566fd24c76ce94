"""Rules on drawing material. A tank runs dry between two whole seconds, so draws are given a little leeway."""

from collections.abc import Iterator
from itertools import groupby, pairwise
from operator import attrgetter

from engine import _words as words
from engine._analysis.checker.case import Case
from engine._language import say
from engine._model.plan import Draw

_KG_LEEWAY = 0.1
OVERLAP_LEEWAY = 1
_PACE_LEEWAY = 2
"""Both in seconds."""


def _name(case: Case, draw: Draw) -> str:
    return say(
        "Order {order} draws from {tank} at {when}", order=draw.order, tank=draw.tank, when=case.when(draw.start)
    )


def _orders_draw_their_material(case: Case) -> Iterator[str]:
    materials = {tank.name: tank.material for tank in case.plant.tanks}
    for name, draws in case.draws.items():
        demand = case.plant.orders[name].demand
        assert demand
        placement, option = case.rows[demand.operation], case.options[demand.operation]
        needed, seconds = float(demand.kg), case.open_time[placement.machine].open.seconds
        pace = needed / option.duration
        if abs((drawn := sum(draw.kg for draw in draws)) - needed) > _KG_LEEWAY:
            yield say(
                "Order {order} needs {needed}, but draws {drawn}.",
                order=name,
                needed=words.kilograms(demand.kg),
                drawn=words.kilograms(drawn),
            )
        if len(draws) > 1 and any(first.end > second.start + OVERLAP_LEEWAY for first, second in pairwise(draws)):
            yield say("Order {order} draws from two tanks at once.", order=name)
        for draw in draws:
            if materials[draw.tank] != demand.material:
                yield say(
                    "{draw}, which holds {held} and not {needed}.",
                    draw=_name(case, draw),
                    held=materials[draw.tank],
                    needed=demand.material,
                )
            elif not placement.start <= draw.start <= draw.end <= placement.end:
                yield say("{draw}, outside its first step.", draw=_name(case, draw))
            elif abs(seconds(draw.start, draw.end) * pace - draw.kg) > _PACE_LEEWAY * pace + _KG_LEEWAY:
                yield say("{draw}, but not at its steady rate.", draw=_name(case, draw))


def _tanks_can_supply(case: Case) -> Iterator[str]:
    uses: dict[str, list[Draw]] = {tank.name: [] for tank in case.plant.tanks}
    for draws in case.draws.values():
        # A line stays on its tank through a pause, also where a plan gives each stretch a row of its own.
        for name, rows in groupby(draws, key=attrgetter("tank")):
            use, *more = rows
            uses[name].append(
                use._replace(kg=use.kg + sum(draw.kg for draw in more), end=more[-1].end) if more else use
            )
    for tank in case.plant.tanks:
        own = sorted(uses[tank.name], key=attrgetter("start", "end"))
        if (drawn := sum(draw.kg for draw in own)) > float(tank.kg) + _KG_LEEWAY:
            yield say(
                "Tank {tank} holds {held}, but {drawn} are drawn.",
                tank=tank.name,
                held=words.kilograms(tank.kg),
                drawn=words.kilograms(drawn),
            )
        if own and own[0].start < tank.available:
            yield say(
                "Tank {tank} is used before it is available at {when}.", tank=tank.name, when=case.when(tank.available)
            )
        for first, second in pairwise(own):
            if first.end > second.start + OVERLAP_LEEWAY:
                yield two_at_once(first, second, case.when(second.start))


def two_at_once(first: Draw, second: Draw, when: str) -> str:
    return say(
        "Tank {tank} feeds orders {one} and {other} at once at {when}.",
        tank=first.tank,
        one=first.order,
        other=second.order,
        when=when,
    )


RULES = (_orders_draw_their_material, _tanks_can_supply)
