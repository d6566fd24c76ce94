"""The checker: every rule of a plan in plain Python, one function for each."""

from engine._analysis.checker import machines, operations, overtime, tanks
from engine._analysis.checker.case import make_case, mismatches
from engine._model.plan import Plan
from engine._model.plant import Plant

_RULES = (*operations.RULES, *machines.RULES, *overtime.RULES, *tanks.RULES)


def find_faults(plant: Plant, plan: Plan) -> list[str]:
    """Each broken rule as a sentence. A plan passes if there is none."""
    if faults := list(mismatches(plant, plan)):
        return faults
    case = make_case(plant, plan)
    return [fault for rule in _RULES for fault in rule(case)]
