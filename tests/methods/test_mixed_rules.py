"""Properties on generated plants that mix all rules. `plan` fails for any plan that the checker rejects."""

import threading
from itertools import product
from time import monotonic

import numpy as np
import pytest
from ortools.sat.python import cp_model

from engine._analysis.result import Status
from engine._kernel.arrays import MAKESPAN, OVERRUN
from engine._kernel.builder import evaluate
from engine._kernel.flatten import GOAL_POSITION, flatten
from engine._kernel.solution import Solution
from engine._kernel.timing import new_timing
from engine._methods import METHODS, refusal
from engine._methods.base import Task
from engine._methods.cp_sat.constraints import CONSTRAINTS
from engine._methods.cp_sat.objective import scaled_goal
from engine._methods.cp_sat.solutions import plan_as_values
from engine._methods.cp_sat.variables import make_variables
from engine._model.calendar import DAY
from engine._model.objectives import OBJECTIVES, Goal, ranks_before
from engine._result_folder import check_folder, write_result
from tests.helpers import plan, plant_of
from tests.kernel.test_builder import random_decisions
from tests.mixed_plants import ALL_RULES, LINEAR_RULES, mixed_plant, mixed_tables
from tests.random_plants import objective_for


@pytest.mark.parametrize("seed", range(42))
def test_every_method_passes_the_checker_and_no_plan_beats_a_bound_or_a_proof(seed, tmp_path):
    plant, objective = mixed_plant(seed, orders=4), objective_for(seed)
    suitable = [name for name, method in METHODS.items() if not refusal(method, plant)]
    results = {name: plan(plant, name, objective, 0.6 if name in ("cp-sat", "mip") else 0.1) for name in suitable}
    results["active"] = plan(plant, "atc", objective, parameters={"scheme": "active"})
    assert set(METHODS) - set(results) <= {"mip", "milp-groups", "swap-move", "fuzzy-loading"}
    for claim, rival in product(results.values(), repeat=2):
        assert not ranks_before(rival.values[:1], claim.bounds[:1])
        assert not (claim.status is Status.OPTIMAL and ranks_before(rival.values, claim.values))
        assert "proves nothing" not in claim.note
    write_result(results["auto"], tmp_path)
    assert check_folder(plant, tmp_path)[0] == []


@pytest.mark.parametrize("seed", range(28))
def test_cp_sat_and_mip_prove_the_same_values(seed):
    plant = mixed_plant(seed, rules=LINEAR_RULES, orders=2 if seed % 5 == 0 else 3)
    by_cp_sat, by_mip = (plan(plant, method, objective_for(seed), 120) for method in ("cp-sat", "mip"))
    assert (by_cp_sat.status, by_mip.status) == (Status.OPTIMAL, Status.OPTIMAL)
    assert by_mip.values == pytest.approx(by_cp_sat.values)


@pytest.mark.parametrize("seed", range(30))
def test_any_plan_is_a_solution_of_the_cp_sat_model_at_no_higher_price(seed):
    """This makes its bounds true, also where the plan outlasts the calendars that it models."""
    plant, random, objective = mixed_plant(seed), np.random.default_rng(seed), OBJECTIVES["cost"]
    shop, task = (
        flatten(plant, objective, 400 * DAY),
        Task(plant, objective, {}, 1, 1, monotonic() + 600, threading.Event(), print),
    )
    timing = new_timing(shop)
    for _ in range(50):
        decisions = random_decisions(shop, random)
        evaluate(shop, decisions, timing)
        if not timing.goals[OVERRUN]:
            break
    makespan, is_cut_short = int(timing.goals[MAKESPAN]), shop.has_shifts and seed % 2
    variables = make_variables(task, (makespan // 2 if is_cut_short else makespan + 1) * shop.has_shifts, makespan)
    for add_constraints in CONSTRAINTS:
        add_constraints(variables)
    goals = {goal: scaled_goal(variables, goal) for goal in Goal}
    for variable, value in plan_as_values(variables, shop, Solution(decisions, timing)):
        variables.model.add(variable == value)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    assert solver.solve(variables.model) == cp_model.OPTIMAL
    for goal, scaled in goals.items() if variables.tick == 1 else ():
        modelled, real = float(solver.value(scaled.expression) / scaled.scale), timing.goals[GOAL_POSITION[goal]]
        assert modelled <= real + 1e-6 if is_cut_short else modelled == pytest.approx(real)


@pytest.mark.parametrize("seed", range(14))
@pytest.mark.parametrize("closed_day", ["", "\n2035-01-01,,,closed"], ids=["never closed", "closed years on"])
def test_round_the_clock_shifts_equal_no_shifts(seed, closed_day):
    tables = mixed_tables(seed, rules=[rule for rule in ALL_RULES if rule != "shifts"])
    always = plant_of(**tables, shifts="days,start,end,kind\nMon-Sun,00:00,00:00,regular" + closed_day)
    with_shifts, without = (plan(plant, "atc", objective_for(seed)) for plant in (always, plant_of(**tables)))
    assert (with_shifts.plan, with_shifts.bounds) == (without.plan, without.bounds)
    assert with_shifts.figures.costs == pytest.approx(without.figures.costs)
