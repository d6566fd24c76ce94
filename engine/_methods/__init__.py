"""The methods, and the plain list of them. Importing this loads neither numba nor OR-Tools."""

from collections.abc import Callable, Iterable
from importlib import import_module

from engine import _words as words
from engine._cache import KernelPart
from engine._language import phrase, say, translated
from engine._methods import declared, published
from engine._methods.base import Method, Outcome, Task
from engine._methods.mip import too_large_for_mip
from engine._methods.parameters import Given, MethodError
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
_EVERY_RULE = _BUILDER | {Feature.PINS, Feature.HISTORY}
_JOB_SHOP = frozenset(
    {Feature.ALTERNATIVE_MACHINES, Feature.RELEASES, Feature.TRANSFERS, Feature.SHIFTS, Feature.OVERTIME_CAP}
)


def _from(module: str, function: str, *arguments: str) -> Callable[[Task], Outcome]:
    """Imports a method only when it runs, so that the dashboard's own process stays light."""

    def run(task: Task) -> Outcome:
        outcome: Outcome = getattr(import_module(f"{__name__}.{module}"), function)(task, *arguments)
        return outcome

    return run


def _rule(name: str, title: str, description: str) -> Method:
    run = _from("rule_runs", "run_priority_rule", name)
    return Method(name, title, description, run, _EVERY_RULE, (declared.SCHEME,), uses_time_limit=False)


METHODS = {
    method.name: method
    for method in (
        Method(
            "auto",
            phrase("Automatic"),
            phrase("Starts from the best rule and improves it by search. Tries to prove the plan best where it can."),
            _from("auto", "run_auto"),
            _EVERY_RULE,
        ),
        Method(
            "search",
            phrase("Search"),
            phrase("Keeps changing the order of work, the machines and the overtime, on all cores."),
            _from("search", "run_search"),
            _EVERY_RULE,
        ),
        Method(
            "cp-sat",
            phrase("Exact solver"),
            phrase("Starts from a short search. Can prove a plan the best possible on a small plant."),
            _from("cp_sat", "run_cp_sat"),
            _EVERY_RULE,
        ),
        Method(
            "mip",
            phrase("Linear solver"),
            phrase(
                "Mixed-integer programming, for small plants without shifts, tanks or tool magazines. Can prove its "
                "plan."
            ),
            _from("mip.run", "run_mip"),
            _LINEAR,
            declared.MIP,
            unsuitable=too_large_for_mip,
            study=phrase("Udom, Pongcharoen and Khammuang"),
        ),
        Method(
            "milp-groups",
            phrase("Due-date groups"),
            phrase(
                "For job shops. Solves one group of orders after another, and makes up lateness by whole-plant "
                "overtime."
            ),
            _from("published.milp_groups", "run_milp_groups"),
            _JOB_SHOP,
            declared.MILP_GROUPS,
            unsuitable=published.unsuitable_for_groups,
            study="Srisongsakun 2018",
        ),
        Method(
            "swap-move",
            phrase("Swap and move"),
            phrase(
                "For filling lines. Starts with the cheapest changeovers, then exchanges and moves orders to end "
                "sooner."
            ),
            _from("published.swap_move", "run_swap_move"),
            _BUILDER - {Feature.STRUCTURES},
            declared.SWAP_MOVE,
            unsuitable=published.unsuitable_for_swap_move,
            study="Promjun 2018",
            kernel=(KernelPart.CORE, KernelPart.STUDIES),
        ),
        Method(
            "frog-leaping",
            phrase("Frog leaping"),
            phrase("For deep products. Many random plans learn from the best of them, generation by generation."),
            _from("published.frog_leaping", "run_frog_leaping"),
            _BUILDER,
            declared.FROG_LEAPING,
            unsuitable=published.unsuitable_for_frogs,
            conflict=published.too_few_frogs,
            study=phrase("after Pongcharoen 2001"),
            kernel=(KernelPart.CORE, KernelPart.STUDIES),
        ),
        Method(
            "fuzzy-loading",
            phrase("Fuzzy loading"),
            phrase("For machining cells. Fills one shift after another, within each machine's time and tool magazine."),
            _from("published.fuzzy.run", "run_fuzzy_loading"),
            _JOB_SHOP | {Feature.MAGAZINES},
            declared.FUZZY_LOADING,
            conflict=published.no_priority,
            study=phrase("after Vidyarthi and Tiwari 2001"),
        ),
        Method(
            PLANT_PRACTICE,
            phrase("One due-date list"),
            phrase("Every machine follows one list of the orders, sorted by due date and then by total time."),
            _from("rule_runs", "run_due_date_sequence"),
            _EVERY_RULE,
            uses_time_limit=False,
        ),
        *(_rule(name, *about) for name, about in declared.RULES.items()),
    )
}

RETIMING = Method("retimed", phrase("Changed by hand"), "", _from("retiming", "run_retiming"), _EVERY_RULE)
HOLDING = Method("held", phrase("Retimed"), "", _from("retiming", "run_holding"), _EVERY_RULE)
"""Both start from an earlier plan, so they are not on offer."""
OWN_SCHEDULE = "own-schedule"
_TITLES = {one.name: one.title for one in (*METHODS.values(), RETIMING, HOLDING)}
_TITLES[OWN_SCHEDULE] = phrase("Your own schedule")


def method_title(name: str) -> str:
    """Of anything that a result can name as its method. A stored one may name a method of a later version."""
    return translated(_TITLES.get(name, phrase("Another method")))


def find_method(name: str) -> Method:
    if name not in METHODS:
        raise MethodError(
            say("There is no method “{name}”. The methods are {methods}.", name=name, methods=", ".join(METHODS))
        )
    return METHODS[name]


def check_parameters(method: Method, given: Given) -> None:
    """Raises `MethodError` for a name or value that the method cannot take."""
    known = {parameter.name: parameter for parameter in method.parameters}
    for name in given:
        if name not in known:
            raise MethodError(_no_such_parameter(method, name))
        known[name].of(given)
    if reason := method.conflict(given):
        raise MethodError(reason)


def _no_such_parameter(method: Method, name: str) -> str:
    if known := ", ".join(parameter.name for parameter in method.parameters):
        return say("{method} has no parameter “{name}”. It has {known}.", method=method.name, name=name, known=known)
    return say("{method} has no parameter “{name}”. It has none.", method=method.name, name=name)


def shared_out(given: Given, methods: Iterable[str]) -> dict[str, dict[str, str]]:
    """Each parameter goes to the methods that have it."""
    own = {name: {parameter.name for parameter in find_method(name).parameters} for name in methods}
    for parameter in given:
        if not any(parameter in known for known in own.values()):
            raise MethodError(say("None of these methods has a parameter “{name}”.", name=parameter))
    return {name: {key: value for key, value in given.items() if key in known} for name, known in own.items()}


def suitable_methods(plant: Plant) -> list[str]:
    return [name for name, method in METHODS.items() if not refusal(method, plant)]


def refusal(method: Method, plant: Plant, given: Given | None = None) -> str:
    """Why the method cannot plan this plant; empty if it can."""
    if unhandled := sorted(plant.features - method.handles):
        features = words.listed([words.feature(one) for one in unhandled], "or")
        reason = say("{method} cannot plan a plant with {features}.", method=method.name, features=features)
    elif not (reason := method.unsuitable(plant, given or {})):
        return ""
    able = [name for name in ("auto", "search", "cp-sat") if plant.features <= METHODS[name].handles]
    return say("{reason} Use {methods}.", reason=reason, methods=words.listed(able, "or"))
