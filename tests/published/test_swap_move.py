from itertools import pairwise

from tests.helpers import plant_of, queues, report, sample, timetable, with_parameters

TWO_LINES = "machine,rate\nA,1\nB,1"


def swapped(plant, **parameters):
    return with_parameters(plant, "swap-move", "makespan", **parameters)


def start_of(plant):
    result = swapped(plant)
    return result.at_stage(result.stages[0])


def test_the_running_orders_of_the_toothpaste_lines_end_as_in_the_study():
    result = swapped(sample("toothpaste"))
    for stage in map(result.at_stage, result.stages):
        ends = {machine: round(end) for machine, start, end in timetable(stage).values() if start == 0}
        assert ends == {"A": 334, "B": 139, "C": 222, "D": 321, "E": 293}


def test_each_stage_is_shorter_and_its_changeovers_are_counted_by_kind():
    result = swapped(sample("toothpaste"))
    rows = report(result, "stages")
    assert [row["stage"] for row in rows[:3]] == ["Start", "SWAP 1", "MOVEX 1"]
    assert all(before["makespan_min"] > after["makespan_min"] for before, after in pairwise(rows))
    for row, stage in zip(rows, result.stages, strict=True):
        kinds = ("formula_changeovers", "size_changeovers", "formula+size_changeovers")
        assert sum(row[kind] for kind in kinds) == len(stage.plan.changeovers)
    assert result.plan == result.stages[-1].plan == swapped(sample("toothpaste"), seed=9).plan


def test_the_start_takes_urgent_orders_first_and_then_the_cheapest_kind_of_changeover():
    plant = plant_of(
        orders="order,quantity,due,urgent,running_on,size,formula\n"
        "R1,500,9,,A,40,X\nR2,10,9,,B,90,Y\nSame,10,1,,,40,X\nRush,10,99,yes,,40,X\nFormula,10,2,,,40,Y",
        machines=TWO_LINES,
        changeovers="changes,time\nsize,60\nformula,15",
    )
    assert queues(start_of(plant)) == {"A": ["R1", "Rush", "Same", "Formula"], "B": ["R2"]}


def test_swap_and_movex_each_keep_their_best_change():
    plant = plant_of(orders="order,quantity,due\nP,30,1\nQ,30,2\nR,20,3\nS,20,4\nT,20,5", machines=TWO_LINES)
    assert [(row["stage"], row["makespan_min"]) for row in report(swapped(plant), "stages")] == [
        ("Start", 70),
        ("SWAP 1", 60),
    ]
    assert swapped(plant, moves="movex").figures.makespan == 70 * 60


def test_rounds_end_the_method_early():
    assert [stage.name for stage in swapped(sample("toothpaste"), rounds=1).stages] == ["Start", "SWAP 1", "MOVEX 1"]


def test_an_urgent_order_stays_ahead_of_the_others():
    plant = plant_of(
        orders="order,quantity,urgent,release,due\nRush,10,yes,100,\nX,100,,,1\nY,100,,,2\nZ,5,,,3", machines=TWO_LINES
    )
    for stage in map((result := swapped(plant)).at_stage, result.stages):
        assert any(queue[0] == "Rush" for queue in queues(stage).values())


def test_an_order_empties_the_smallest_tanks_first():
    plant = plant_of(
        orders="order,quantity,unit_kg,material\nP,100,1,X",
        machines=TWO_LINES,
        tanks="tank,material,kg,available\nBig,X,500,\nSmall,X,20,\nMiddle,X,50,\nUnmixed,X,1,900",
    )
    assert [(draw.tank, draw.kg) for draw in swapped(plant).plan.draws] == [("Small", 20), ("Middle", 50), ("Big", 30)]


def first_at_the_tank(orders, machines=TWO_LINES):
    header = "order,route,due,quantity,unit_kg,material\n"
    result = start_of(plant_of(orders=header + orders, machines=machines, tanks="tank,material,kg\nT,X,999"))
    return min(result.plan.draws, key=lambda draw: draw.start).order


def test_at_one_tank_the_earlier_due_goes_first_then_the_faster_machine_then_the_larger_size():
    faster_b = "machine,rate\nA,1\nB,2"
    assert first_at_the_tank("P,B,20,10,2,X\nQ,A,10,10,1,X", faster_b) == "Q"
    assert first_at_the_tank("P,A,10,10,2,X\nQ,B,10,10,1,X", faster_b) == "Q"
    assert first_at_the_tank("P,A,10,10,1,X\nQ,B,10,10,2,X") == "Q"
