"""A plan with every factory rule, written out here and damaged in each way that the checker should catch."""

from dataclasses import replace

import pytest

from engine._analysis.checker import find_faults
from engine._analysis.figures import count_figures
from engine._model.plan import Booking, Draw, Placement, Plan, Service
from tests.helpers import DAY_SHIFT, MONDAY, plant_of

TABLES = {
    "orders": "order,quantity,size,material,unit_kg,running_on\nA,60,S,X,1,M1\nB,100,L,X,1,\nC,1,S,,,\nShort,1,S,X,99,",
    "machines": "machine,tool_slots\nM1,\nM2,4",
    "routings": "product,step,machine,time,transfer,tool_slots\n"
    "A,1,M1,60,,\nB,1,M1,100,,\nB,1,M2,100,,\nC,1,M2,30,,2\nPart,1,M2,20,10,3\nShort,1,M1,1,,",
    "bom": "parent,component\nC,Part",
    "changeovers": "machine,changes,time\nM1,size,40",
    "maintenance": "machine,duration,earliest_end,latest_end\nM1,30,90,400",
    "tanks": "tank,material,kg,available\nT1,X,100,\nT2,X,70,170\nT3,Y,500,\nT4,X,10,",
    "shifts": DAY_SHIFT,
    "settings": MONDAY + "\ntool_period,120\npart_early_cost,1440\novertime_cap_per_week,50",
}
ROWS = {
    "A": ("A", "A", "M1", 0, 60),
    "B": ("B", "B", "M1", 130, 230),
    "Part": ("C", "C/Part", "M2", 0, 20),
    "C": ("C", "C", "M2", 120, 150),
    "changeover": ("M1", 60, 100),
    "service": ("M1", 100, 130),
    "draw A": ("A", "T1", 60, 0, 60),
    "draw B": ("B", "T1", 40, 130, 170),
    "draw B later": ("B", "T2", 60, 170, 230),
}


def plan_with(changes):
    rows = {name: (*row[:-2], row[-2] * 60, row[-1] * 60) for name, row in (ROWS | changes).items() if row}

    def of(kind):
        return [row for name, row in rows.items() if name.startswith(kind)]

    return Plan(
        tuple(Placement(*row[:2], 1, *row[2:]) for name, row in rows.items() if name[0].isupper()),
        tuple(Booking(*row) for row in of("overtime")),
        tuple(Placement("", "", 0, *row) for row in of("changeover")),
        tuple(Service(*row) for row in of("service")),
        tuple(Draw(*row) for row in of("draw")),
    )


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"service": ("M1", 60, 90), "changeover": ("M1", 90, 130)},
        {"changeover": ("M1", 60, 70), "changeover rest": ("M1", 70, 100)},
        {"C": ("C", "C", "M2", 480, 510), "overtime": ("M2", 480, 510)},
    ],
)
def test_sound_plans_pass(changes):
    assert find_faults(plant_of(**TABLES), plan_with(changes)) == []


B_BESIDE_A = {"B": ("B", "B", "M2", 20, 120), "changeover": None, "draw B later": ("B", "T2", 60, 60, 120)}


@pytest.mark.parametrize(
    ("changes", "says"),
    [
        ({"Part": None}, "Order C (C/Part) step 1 is missing"),
        ({"Short": ("Short", "Short", "M1", 300, 301)}, "is short of material, and has to be left out"),
        ({"Part": ("C", "C/Part", "M2", 95, 115)}, "starts before Part arrives"),
        ({"C": ("C", "C", "M2", 119, 149)}, "M2 needs 5 tool slots"),
        ({"changeover": None}, "from order A to B needs 2400 s of open time, not 0 s"),
        ({"changeover": ("M1", 61, 100)}, "not 2340 s"),
        ({"changeover 2": ("M2", 20, 30)}, "needs 0 s of open time, not 600 s"),
        ({"changeover 2": ("M1", 230, 240)}, "not between two operations"),
        ({"changeover 2": ("M9", 230, 240)}, "A changeover is on M9, which is not part"),
        ({"service": None}, "M1 has no maintenance of 1800 s"),
        ({"service": ("M1", 100, 129)}, "M1 has no maintenance of 1800 s"),
        ({"service": ("M1", 371, 401)}, "M1 has no maintenance of 1800 s"),
        ({"service": ("M1", 150, 180)}, "M1 has order B and maintenance at once"),
        ({"service": ("M1", 70, 100)}, "M1 has a changeover and maintenance at once"),
        ({"service 2": ("M2", 300, 330)}, "The maintenance of M2 at Mon 4 Jan 2027 13:00 is not part"),
        ({"service 2": ("M9", 300, 330)}, "Maintenance is on M9, which is not part"),
        ({"draw A": None}, "Order A needs 60 kg, but draws 0 kg"),
        ({"draw A": ("A", "T3", 60, 0, 60)}, "which holds Y and not X"),
        ({"draw A": ("A", "T9", 60, 0, 60)}, "T9, which is not part"),
        ({"draw A": ("A", "T1", 60, 1, 61)}, "outside its first step"),
        ({"draw A": ("A", "T1", 60, 0, 50)}, "not at its steady rate"),
        ({"draw A": ("A", "T1", 50, 0, 50), "draw A too": ("A", "T4", 10, 0, 10)}, "from two tanks at once"),
        ({"draw C": ("C", "T3", 5, 120, 150)}, "has no material to draw"),
        ({"draw B later": ("B", "T1", 60, 170, 230)}, "Tank T1 holds 100 kg, but 160 kg are drawn"),
        ({"draw B": ("B", "T2", 60, 130, 190), "draw B later": ("B", "T1", 40, 190, 230)}, "before it is available"),
        ({"C": ("C", "C", "M2", 501, 531), "overtime": ("M2", 480, 531)}, "past the cap of 3000 s"),
        (
            {
                "A": ("A", "A", "M1", 10, 70),
                "draw A": ("A", "T1", 60, 10, 70),
                "changeover": ("M1", 70, 110),
                "service": ("M1", 300, 330),
            },
            "has to go on there at once",
        ),
    ],
)
def test_each_damage_is_caught_and_nothing_else(changes, says):
    (fault,) = find_faults(plant_of(**TABLES), plan_with(changes))
    assert says in fault


def test_a_tank_feeds_one_machine_at_a_time():
    plant = plant_of(**TABLES | {"tanks": TABLES["tanks"].replace("70,170", "70,")})
    (fault,) = find_faults(plant, plan_with(B_BESIDE_A | {"draw B": ("B", "T1", 40, 20, 60)}))
    assert "Tank T1 feeds orders A and B at once" in fault


def test_maintenance_may_not_end_early_or_split_a_changeover():
    early = plant_of(**TABLES | {"maintenance": TABLES["maintenance"].replace("90,400", "131,400")})
    assert "has no maintenance" in find_faults(early, plan_with({}))[0]
    split = {"changeover": ("M1", 60, 80), "service": ("M1", 80, 110), "changeover rest": ("M1", 110, 130)}
    assert "a changeover and maintenance at once" in find_faults(plant_of(**TABLES), plan_with(split))[0]


def test_the_cap_starts_afresh_on_monday():
    def faults(second_day):
        evenings = [(0, 20), (second_day * 1440, 31)]
        plan = plan_with(
            {
                "Part": ("C", "C/Part", "M2", 480, 500),
                "C": ("C", "C", "M2", second_day * 1440 + 481, second_day * 1440 + 511),
            }
        )
        bookings = tuple(Booking("M2", (day + 480) * 60, (day + 480 + length) * 60) for day, length in evenings)
        return find_faults(plant_of(**TABLES), replace(plan, bookings=bookings))

    assert (len(faults(4)), len(faults(7))) == (1, 0)


def test_a_waiting_component_counts_as_early_cost():
    assert count_figures(plant_of(**TABLES), plan_with({})).costs.early == 100
