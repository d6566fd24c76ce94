"""What holds for every published method. `plan` fails for any plan or stage that the checker rejects."""

import threading

import pytest

from engine._analysis.result import Planned, Status
from engine._methods import METHODS
from engine._methods.parameters import MethodError
from engine._model.objectives import ranks_before
from engine._solving import Request, solve_request
from tests.helpers import plan_until, sample, with_parameters
from tests.mixed_plants import ALL_RULES, mixed_plant
from tests.random_plants import objective_for

KINDS = {
    "milp-groups": ({"rules": ["accepts", "shifts", "cap"], "orders": 7, "steps": 3}, {"group_size": 3}),
    "swap-move": ({"rules": [rule for rule in ALL_RULES if rule != "bom"], "orders": 10, "steps": 1}, {}),
    "frog-leaping": ({}, {"generations": 4, "iterations": 10}),
    "fuzzy-loading": ({"rules": ["accepts", "shifts", "cap", "tools"], "orders": 9, "steps": 4}, {}),
}
CASES = [
    ("milp-groups", "fastener-problem-1", "max-tardiness", {"model_work": 0.2}),
    ("swap-move", "toothpaste", "makespan", {}),
    ("frog-leaping", "capital-goods-large", "cost", {}),
    ("fuzzy-loading", "machining-cell", "tardiness", {}),
]


@pytest.mark.parametrize("seed", range(14))
@pytest.mark.parametrize("method", KINDS)
def test_on_plants_of_its_kind_it_passes_the_checker_beats_no_bound_and_repeats_itself(method, seed):
    kind, parameters = KINDS[method]
    plant = mixed_plant(seed, **kind)
    first, second = (with_parameters(plant, method, objective_for(seed), seed, **parameters) for _ in range(2))
    assert (first.plan, first.stages, first.note) == (second.plan, second.stages, "")
    assert not ranks_before(first.values[:1], first.bounds[:1])


@pytest.mark.parametrize(("method", "name", "objective", "parameters"), CASES)
def test_auto_does_at_least_as_well_on_its_case(method, name, objective, parameters):
    plant = sample(name)
    published = with_parameters(plant, method, objective, **parameters).values
    auto = plan_until(plant, lambda values: not ranks_before(published, values), objective=objective)
    assert not ranks_before(published, auto.values)


@pytest.mark.parametrize(("method", "name"), [case[:2] for case in CASES])
def test_stopped_at_once_it_still_hands_in_a_plan_and_says_so(method, name):
    stop = threading.Event()
    stop.set()
    result = solve_request(sample(name), Request(method), stop)
    assert isinstance(result, Planned)
    assert "ended" in result.note


def test_mip_from_the_due_date_list_repeats_itself():
    small = mixed_plant(3, rules=["bom", "maintenance"], orders=3)
    first, second = (with_parameters(small, "mip", "cost", start="edd-sequence") for _ in range(2))
    assert (first.plan, first.status) == (second.plan, Status.OPTIMAL)
    assert with_parameters(sample("assembly-fixed"), "mip", start="edd-sequence", nodes=1).status is Status.FEASIBLE


@pytest.mark.parametrize(
    ("method", "name", "parameters", "message"),
    [
        ("swap-move", "fasteners", {}, "plans orders of one step, and order “A001” has"),
        ("milp-groups", "toothpaste", {}, "cannot plan a plant with changeovers, running orders or tanks. Use auto"),
        ("fuzzy-loading", "assembly-fixed", {}, "cannot plan a plant with product structures"),
        ("frog-leaping", "fasteners", {"frogs": 9}, "5 memeplexes need 10 frogs, not 9"),
        ("frog-leaping", "fasteners", {"frogs": 2.5}, "frogs must be a whole number from 2 to 10,000, not “2.5”"),
        ("frog-leaping", "fasteners", {"operator": "jump"}, "operator must be swap or adjust, not “jump”"),
        ("frog-leaping", "fasteners", {"toads": 1}, "no parameter “toads”. It has frogs, generations"),
        ("milp-groups", "fasteners", {"daily_overtime": 481}, "from 1 to 480"),
        ("milp-groups", "fasteners", {"makespan_weight": "nan"}, "must be a number from 0 to 100"),
        ("milp-groups", "fasteners", {"group_size": ""}, "must be a whole number"),
        (
            "fuzzy-loading",
            "machining-cell",
            {f"{name}_weight": 0 for name in ("essential", "optional", "quantity", "due")},
            "must be above 0",
        ),
    ],
)
def test_refusals(method, name, parameters, message):
    with pytest.raises(MethodError, match=message):
        with_parameters(sample(name), method, **parameters)


def test_methods_that_share_a_parameter_s_name_share_its_declaration():
    """The command line and the dashboard hand out values by name."""
    declared = {parameter for method in METHODS.values() for parameter in method.parameters}
    assert len({parameter.name for parameter in declared}) == len(declared)
    assert all(parameter.of({parameter.name: str(parameter.default)}) == parameter.default for parameter in declared)
