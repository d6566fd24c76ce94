"""A plan written out here, damaged in each way that the checker should catch."""

import subprocess
import sys

import pytest

from engine._analysis.checker import find_faults
from engine._analysis.figures import count_figures
from engine._model.objectives import Goal
from engine._model.plan import Booking, Placement, Plan
from tests.helpers import DAY_SHIFT, MONDAY, ROOT, plant_of

TABLES = {
    "orders": "order,due,release,weight,late_cost,early_cost\nA,500,,2,2880,\nB,3000,60,1,,144",
    "machines": "machine,ready,crew,wage,idle_cost\nM1,,2,60,\nM2,30,1,0,60\nM3,,,,",
    "routings": "product,step,machine,time,transfer\nA,1,M1,400,20\nA,2,M1,120,\nA,2,M2,30,\nB,1,M2,500,",
    "shifts": DAY_SHIFT + "\nSat,08:00,12:00,overtime",
    "settings": MONDAY,
}
WORK = {"A1": ("M1", 0, 400), "A2": ("M1", 420, 540), "B1": ("M2", 60, 1520)}
OVERTIME = [("M1", 480, 540)]
SATURDAY = 5 * 1440


def plan_of(work, overtime, extra=()):
    placements = [
        Placement(name[0], name[0], int(name[1]), machine, start * 60, end * 60)
        for name, (machine, start, end) in [*work.items(), *extra]
    ]
    return Plan(tuple(placements), tuple(Booking(machine, start * 60, end * 60) for machine, start, end in overtime))


def test_the_sound_plan_passes():
    assert find_faults(plant_of(**TABLES), plan_of(WORK, OVERTIME)) == []


@pytest.mark.parametrize(
    ("damaged", "says"),
    [
        (plan_of({"A1": WORK["A1"], "A2": WORK["A2"]}, OVERTIME), "Order B step 1 is missing"),
        (plan_of(WORK, OVERTIME, [("A1", WORK["A1"])]), "planned 2 times"),
        (plan_of(WORK | {"C1": ("M3", 0, 5)}, OVERTIME), "not part of the plant"),
        (plan_of(WORK | {"A1": ("M3", 0, 400)}, OVERTIME), "cannot run on M3"),
        (plan_of(WORK | {"A1": ("M1", 0, 399)}, OVERTIME), "needs 24000 s"),
        (plan_of(WORK | {"A1": ("M1", 400, 0)}, OVERTIME), "ends before it starts"),
        (plan_of(WORK | {"B1": ("M2", 60, 560)}, OVERTIME), "needs 30000 s"),
        (plan_of(WORK, []), "needs 7200 s"),
        (plan_of(WORK | {"A1": ("M1", -10, 400)}, OVERTIME), "before the plan does"),
        (plan_of(WORK | {"B1": ("M2", 50, 1510)}, OVERTIME), "before its release"),
        (plan_of(WORK | {"A2": ("M1", 410, 530)}, [("M1", 480, 530)]), "before it arrives from the step before"),
        (plan_of(WORK | {"A2": ("M2", 420, 450)}, []), "M2 has order B and order A at once"),
        (plan_of(WORK, [*OVERTIME, ("M9", 480, 490)]), "M9, which is not part"),
        (plan_of(WORK, [*OVERTIME, ("M3", 700, 730)]), "not lie within one overtime window"),
        (plan_of(WORK, [*OVERTIME, ("M3", 490, 490)]), "does not end after it starts"),
        (plan_of(WORK, [("M1", 480, 500), ("M1", 500, 540)]), "second booking"),
        (plan_of(WORK | {"A2": ("M1", 420, 550)}, [("M1", 490, 550)]), "not start where the shift ends"),
        (plan_of(WORK, [("M1", 480, 560)]), "longer than the work needs"),
        (plan_of(WORK | {"A2": ("M2", SATURDAY + 9, SATURDAY + 39)}, [("M2", SATURDAY, SATURDAY + 39)]), "longer than"),
    ],
)
def test_each_damage_is_caught_and_nothing_else(damaged, says):
    (fault,) = find_faults(plant_of(**TABLES), damaged)
    assert says in fault


def test_work_before_the_machine_is_ready():
    plant = plant_of(**TABLES | {"machines": TABLES["machines"].replace("M2,30", "M2,90")})
    (fault,) = find_faults(plant, plan_of(WORK, OVERTIME))
    assert "before M2 is ready" in fault


def test_figures():
    figures = count_figures(plant_of(**TABLES), plan_of(WORK, OVERTIME))
    assert (figures.makespan, figures.max_tardiness, figures.late_orders, figures.overtime) == (
        1520 * 60,
        2400,
        1,
        3600,
    )
    # M2 is open 450 + 80 minutes from its ready time, and works 500 of them.
    assert figures.costs == pytest.approx((180, 80, 148, 30))
    assert figures.goals[Goal.WEIGHTED_TARDINESS] == 2 * 2400
    assert figures.goals[Goal.FLOW_TIME] == (2 * 540 + 1460) * 60


def test_whole_days_round_late_up_and_early_down():
    plant = plant_of(**TABLES | {"settings": MONDAY + "\nwhole_days,yes\nday_length,480"})
    costs = count_figures(plant, plan_of(WORK, OVERTIME)).costs
    assert (costs.late, costs.early) == (2880, 3 * 144)


def test_unpaid_overtime_ranks_by_its_minutes():
    figures = count_figures(plant_of(**TABLES), plan_of(WORK | {"B1": ("M2", 60, 560)}, [*OVERTIME, ("M2", 480, 560)]))
    assert (figures.costs.overtime, figures.goals[Goal.OVERTIME_COST]) == (180, 180 + 80)


def test_the_checker_uses_nothing_of_the_kernel_and_the_engine_nothing_of_the_dashboard():
    code = "import sys, engine._analysis.checker, engine._analysis.figures, engine._cli; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, text=True, check=True).stdout
    assert not {"engine._kernel", "numba", "ortools", "streamlit", "ui", "pandas"} & set(loaded.split())
