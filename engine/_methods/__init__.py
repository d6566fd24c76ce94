"""The methods, and the plain list of them. Importing this loads neither numba nor OR-Tools."""

from collections.abc import Callable
from importlib import import_module

from engine import _words as words
from engine._methods.base import Method, MethodError, Outcome, Parameter, Task
from engine._methods.mip import too_large_for_mip
from engine._model.plant import Feature, Plant

PLANT_PRACTICE = "edd-sequence"

_LINEAR = frozenset(
    {
        Feature.ALTERNATIVE_MACHINES,
        Feature.RELEASES,
        Feature.TRANSFERS,
        Feature.STRUCTURES,
        Feature.CHANGEOVERS,
        Feature.MAINTENANCE,
    }
)
# Listed one by one, so that a new rule is refused until each method has learnt it.
_BUILDER = _LINEAR | {Feature.SHIFTS, Feature.OVERTIME_CAP, Feature.TANKS, Feature.MAGAZINES, Feature.RUNNING_ORDERS}
_SCHEME = Parameter(
    "scheme",
    "non-delay: a machine never waits while it has work. active: it may wait for a more pressing order.",
    ("non-delay", "active"),
)


def _from(module: str, function: str, *arguments: str) -> Callable[[Task], Outcome]:
    """Imports a method only when it runs, so that the dashboard's own process stays light."""

    def run(task: Task) -> Outcome:
        outcome: Outcome = getattr(import_module(f"{__name__}.{module}"), function)(task, *arguments)
        return outcome

    return run


def _rule(name: str, title: str, first: str) -> Method:
    run = _from("rules", "run_priority_rule", name)
    return Method(name, title, f"A free machine takes {first}.", run, _BUILDER, (_SCHEME,), uses_time_limit=False)


METHODS = {
    method.name: method
    for method in (
        Method(
            "auto",
            "Automatic",
            "Starts from the best rule and improves it by search. Tries to prove the plan best where it can.",
            _from("auto", "run_auto"),
            _BUILDER,
        ),
        Method(
            "search",
            "Search",
            "Keeps changing the order of work, the machines and the overtime, on all cores.",
            _from("search", "run_search"),
            _BUILDER,
        ),
        Method(
            "cp-sat",
            "Exact solver",
            "Starts from a short search. Can prove a plan the best possible on a small plant.",
            _from("cp_sat", "run_cp_sat"),
            _BUILDER,
        ),
        Method(
            "mip",
            "Linear solver",
            "Mixed-integer programming, for small plants without shifts, tanks or tool magazines. Can prove its plan.",
            _from("mip.run", "run_mip"),
            _LINEAR,
            too_large=too_large_for_mip,
        ),
        Method(
            PLANT_PRACTICE,
            "One due-date list",
            "Every machine follows one list of the orders, sorted by due date and then by total time.",
            _from("rules", "run_due_date_sequence"),
            _BUILDER,
            uses_time_limit=False,
        ),
        _rule("edd", "Earliest due date", "the order that is due first"),
        _rule("fcfs", "First come, first served", "the order that has waited there longest"),
        _rule("spt", "Shortest operation", "the shortest operation"),
        _rule("lpt", "Longest operation", "the longest operation"),
        _rule("stpt", "Shortest order", "the order with the least total time"),
        _rule("lwkr", "Least work left", "the order with the least work remaining"),
        _rule("mwkr", "Most work left", "the order with the most work remaining"),
        _rule("mopnr", "Most steps left", "the order with the most operations remaining"),
        _rule("smt", "Short operation of a short order", "the least operation time × total time"),
        _rule("slack", "Least slack", "the order with the least time to spare"),
        _rule("cr", "Critical ratio", "the order with the least time left for each hour of work left"),
        _rule("atc", "Apparent tardiness cost", "the most weight per hour, discounted by the time to spare"),
    )
}


def find_method(name: str) -> Method:
    if name not in METHODS:
        raise MethodError(f"There is no method “{name}”. The methods are {', '.join(METHODS)}.")
    return METHODS[name]


def refusal(method: Method, plant: Plant) -> str:
    """Why the method cannot plan this plant; empty if it can."""
    if unhandled := sorted(plant.features - method.handles):
        reason = f"{method.name} cannot plan a plant with {words.listed(unhandled, 'or')}."
    elif size := method.too_large(plant):
        reason = f"This plant is too large for {method.name}: {size}."
    else:
        return ""
    able = [name for name in ("auto", "search", "cp-sat") if plant.features <= METHODS[name].handles]
    return f"{reason} Use {words.listed(able, 'or')}."
