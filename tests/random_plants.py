"""Small generated plants that mix every rule. The same seed gives the same tables."""

import random

from engine._model.objectives import OBJECTIVES
from tests.helpers import plant_of

SHIFT_PATTERNS = [
    [",Mon-Fri,08:00,12:00,regular,", ",Mon-Fri,13:00,17:00,regular,", ",Mon-Fri,17:00,20:00,overtime,1.5"],
    [",Mon-Sun,06:00,14:00,regular,", ",Mon-Sun,14:00,16:00,overtime,", ",Mon-Sun,16:00,18:00,overtime,2"],
    [",Mon-Sat,22:00,06:00,regular,", ",Mon-Sat,19:00,22:00,overtime,", ",Sun,08:00,16:00,overtime,3"],
    [
        ",Mon-Fri,09:00,15:00,regular,",
        ",Mon-Fri,15:00,19:00,overtime,",
        ",2027-01-05,,,closed,",
        "M0,Mon-Thu,07:00,19:00,regular,",
    ],
    [
        ",Mon-Fri,08:00,12:00,regular,",
        ",Mon-Fri,12:00,13:00,overtime,1",
        ",Mon-Fri,13:00,16:00,regular,",
        "M1,Mon-Sun,10:00,18:00,overtime,",
    ],
]


def random_tables(seed, shifts=True, orders=6, steps=3):
    pick = random.Random(seed)
    machines = [f"M{number}" for number in range(pick.randint(2, 3))]
    tables = {
        "machines": ["machine,rate,ready,crew,wage,idle_cost"]
        + [
            f"{name},1,{pick.choice([0, 0, 45, 555])},{pick.randint(1, 3)},"
            f"{pick.choice([0, 60, 72.5])},{pick.choice([0, 6])}"
            for name in machines
        ],
        "orders": ["order,quantity,due,release,weight,urgent,late_cost,early_cost"],
        "routings": ["product,step,machine,time,time_per_unit,setup,transfer"],
        "settings": [
            "setting,value",
            f"start,2027-01-04 {pick.choice(['08:00', '17:30', '02:00'])}",
            f"whole_days,{pick.choice(['yes', 'no'])}",
            f"day_length,{pick.choice([480, 1440])}",
        ],
    }
    for order in range(pick.randint(2, orders)):
        due = pick.choice(["", pick.randint(100, 900), pick.randint(500, 4000)])
        weight = pick.choice(["", "", 0, 0.5, 3])
        costs = f"{pick.choice([0, 300, 4000])},{pick.choice([0, 0, 50])}"
        tables["orders"].append(
            f"O{order},{pick.randint(1, 40)},{due},{pick.choice([0, 0, 200])},"
            f"{weight},{pick.choice(['', 'yes'])},{costs}"
        )
        for step in range(1, pick.randint(1, steps) + 1):
            for machine in pick.sample(machines, pick.randint(1, 2)):
                times = pick.choice(
                    ["0,,", f"{pick.randint(10, 400)},,5", f"{pick.randint(10, 400)},,", ",2.51,", ",,10"]
                )
                tables["routings"].append(f"O{order},{step},{machine},{times},{pick.choice([0, 0, 0, 70])}")
    if shifts:
        tables["shifts"] = ["machine,days,start,end,kind,pay", *pick.choice(SHIFT_PATTERNS)]
    return {name: "\n".join(lines) for name, lines in tables.items()}


def random_plant(seed, **options):
    return plant_of(**random_tables(seed, **options))


def objective_for(seed):
    return list(OBJECTIVES)[seed % len(OBJECTIVES)]
