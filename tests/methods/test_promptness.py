from engine._kernel.solution import timed
from engine._methods.promptness import made_prompt
from tests.helpers import plant_of
from tests.kernel.test_board import rule_plan


def minutes_of_starts(objective, early_cost=0):
    """A and B share a tank, and B is due first. C has nothing to wait for."""
    plant = plant_of(
        machines="machine,rate\nL1,1\nL2,1\nL3,1",
        orders="order,quantity,unit_kg,material,route,due,early_cost\n"
        f"A,60,1,Mint,L1,900,\nB,60,1,Mint,L2,60,\nC,60,,,L3,900,{early_cost}",
        tanks="tank,material,kg\nT,Mint,120",
    )
    shop, decisions, _ = rule_plan(plant, objective)
    decisions.sequence[:], decisions.not_before[:] = (1, 0, 2), (300 * 60, 0, 840 * 60)
    return (made_prompt(shop, timed(shop, decisions)).timing.start // 60).tolist()


def test_waits_that_gain_nothing_go():
    assert minutes_of_starts("on-time") == [60, 0, 0]


def test_an_order_that_would_cost_by_being_early_goes_on_waiting():
    assert minutes_of_starts("cost", early_cost=100) == [60, 0, 840]


def test_a_wait_that_saves_overtime_stays_while_others_go():
    plant = plant_of(
        settings="setting,value\nstart,2027-01-04 08:00",
        shifts="days,start,end,kind\nMon-Fri,08:00,16:00,regular\nMon-Fri,16:00,20:00,overtime",
        machines="machine,rate\nM1,1\nM2,1",
        orders="order,quantity,route,release\nA,60,M1,2027-01-04 16:00\nB,60,M2,",
    )
    shop, decisions, _ = rule_plan(plant, "on-time")
    decisions.not_before[:] = 86400
    assert made_prompt(shop, timed(shop, decisions)).timing.start.tolist() == [86400, 0]
