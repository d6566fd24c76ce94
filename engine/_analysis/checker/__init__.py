"""The checker: every rule of a plan in plain Python, one function for each."""

from dataclasses import replace

from engine._analysis.checker import history, machines, operations, overtime, tanks
from engine._analysis.checker.case import Case, make_case
from engine._analysis.resuming.joining import beyond
from engine._analysis.resuming.open_part import open_part
from engine._model.history import CannotPlanError
from engine._model.plan import Plan
from engine._model.plant import Plant

_RULES = (*operations.RULES, *machines.RULES, *overtime.RULES, *tanks.RULES)


def find_faults(plant: Plant, plan: Plan) -> list[str]:
    """Each broken rule as a sentence. A plan passes if there is none. A history's past is taken as recorded."""
    if plant.history is None:
        return _faults(plant, plan)
    try:
        part = open_part(plant)
    except CannotPlanError as error:
        return [error.args[0]]
    rest = beyond(plant.history.past, plan)
    # A tank may serve new work before a running order comes to it, so `history.faults` tests its turns.
    stock = (
        one._replace(available=max(tank.available, plant.now))
        for tank, one in zip(plant.tanks, part.tanks, strict=True)
    )
    return list(history.faults(plant, plant.history, plan, rest)) or _faults(replace(part, tanks=tuple(stock)), rest)


def _faults(plant: Plant, plan: Plan) -> list[str]:
    case = make_case(plant, plan)
    return [fault for rule in _RULES for fault in rule(case)] if isinstance(case, Case) else case
