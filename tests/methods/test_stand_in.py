from fractions import Fraction
from math import inf

import numpy as np
import pytest

from engine._analysis.checker import find_faults
from engine._kernel.arrays import NEVER, TOTAL_COST
from engine._kernel.chance import seed_thread
from engine._kernel.network.state import suits_network
from engine._kernel.plans import to_plan
from engine._kernel.solution import timed
from engine._methods import networker, search
from engine._methods.best_rule import best_rule
from engine._methods.contest import Contest
from engine._methods.crew import Crew
from engine._methods.networker import Networker, is_worth_a_stand_in
from engine._methods.stand_in import StandIn, has_stand_in
from engine._model.calendar import HOUR
from tests.helpers import MONDAY, plant_of
from tests.methods.test_networker import with_settings
from tests.methods.test_sketcher import structures
from tests.methods.test_start import task_for
from tests.mixed_plants import mixed_plant

REGULAR_DAYS = "machine,days,start,end\nM1,Mon-Fri,08:00,16:00\nM2,Mon-Fri,08:00,16:00"


def stand_in_for(plant):
    incumbent = best_rule(task_for(plant, "cost"))
    return incumbent, StandIn(incumbent.shop, incumbent.best)


def two_orders(shifts):
    """Each takes 16 hours, on a machine of its own."""
    orders = "order,quantity,release,due,route\nA,960,,2027-01-11 12:00,M1\nB,960,2027-01-05 08:00,,M2"
    return plant_of(orders=orders, machines="machine,rate\nM1,1\nM2,1", shifts=shifts, settings=MONDAY)


def test_its_clock_stands_still_at_night_and_over_the_weekend():
    incumbent, stand_in = stand_in_for(two_orders(REGULAR_DAYS))
    assert stand_in.shop.orders.due.tolist() == [44 * HOUR, NEVER]
    assert stand_in.plan.timing.end.tolist() == pytest.approx([16 * HOUR, 24 * HOUR], abs=2)
    back = timed(incumbent.shop, stand_in.for_real_plant(stand_in.plan.decisions))
    assert back.timing.end.tolist() == incumbent.best.timing.end.tolist()


def test_a_machine_with_longer_hours_is_quicker_on_it():
    _, stand_in = stand_in_for(two_orders(REGULAR_DAYS.replace("M2,Mon-Fri,08:00,16:00", "M2,Mon-Fri,08:00,24:00")))
    slow, quick = stand_in.shop.options.duration
    assert quick < 16 * HOUR < slow


def test_a_machine_that_opens_only_after_the_plan_is_very_slow_on_it():
    shifts = REGULAR_DAYS.replace("M2,Mon-Fri", "M2,2027-06-01")
    orders, machines = "order,quantity,route\nA,60,M1|M2", "machine,rate\nM1,1\nM2,1"
    _, stand_in = stand_in_for(plant_of(orders=orders, machines=machines, shifts=shifts, settings=MONDAY))
    assert stand_in.shop.options.duration.tolist() == pytest.approx([HOUR, 1000 * HOUR], abs=1)


@pytest.mark.parametrize(
    ("rules", "has_one"),
    [((), False), (("shifts", "cap"), True), (("maintenance",), True), (("shifts", "tanks"), False)],
)
def test_it_is_for_shifts_and_maintenance_alone(rules, has_one):
    assert has_stand_in(best_rule(task_for(mixed_plant(5, rules=("bom", *rules), orders=8), "cost")).shop) == has_one


@pytest.mark.parametrize("seed", range(12))
def test_what_the_network_makes_of_it_is_a_plan_for_the_real_plant(monkeypatch, seed):
    rules = ("bom", "changeovers", "maintenance", "shifts", "cap")
    plant = with_settings(mixed_plant(5 * seed, rules=rules, orders=8), part_early_cost=Fraction(400))
    monkeypatch.setattr(networker, "_MOST_STEPS_PER_OPERATION", 50)
    incumbent, stand_in = stand_in_for(plant)
    seed_thread(seed)
    cooled = Networker(incumbent).cool_stand_in(stand_in, NEVER)
    assert suits_network(stand_in.shop)
    real = incumbent.finished(stand_in.for_real_plant(cooled.decisions))
    assert find_faults(plant, to_plan(plant, incumbent.shop, *real)) == []


def test_a_round_on_it_halves_the_real_cost_of_a_rules_plan(monkeypatch, tmp_path):
    monkeypatch.setattr(networker, "_MOST_STEPS_PER_OPERATION", 200)
    incumbent = best_rule(task_for(structures(tmp_path, has_shifts=True, parts=500), "cost"))
    reached = Crew(incumbent, [np.random.SeedSequence(1)]).anneal_stand_in(NEVER)
    assert reached.timing.goals[TOTAL_COST] < incumbent.best.timing.goals[TOTAL_COST] / 2


@pytest.mark.parametrize(("parts", "expected"), [(500, ["race", "board"]), (1, [])])
def test_where_waiting_is_dear_the_board_races_before_it_and_goes_on_from_it(monkeypatch, tmp_path, parts, expected):
    incumbent, turns = best_rule(task_for(structures(tmp_path, has_shifts=True, parts=parts), "cost")), []
    networked = timed(incumbent.shop, incumbent.best.decisions)
    monkeypatch.setattr(Crew, "anneal_stand_in", lambda *_: networked)
    monkeypatch.setattr(Contest, "cool_on_board", lambda *call: turns.append(call[-1] is networked and "board"))
    monkeypatch.setattr(Contest, "race", lambda *_: turns.append("race"))
    search.Search(incumbent)._cut_waiting_by_stand_in(inf)
    assert is_worth_a_stand_in(incumbent.shop, incumbent.best.timing) == bool(expected)
    assert turns == expected
