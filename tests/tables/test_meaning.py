from datetime import datetime
from fractions import Fraction

import pytest

from engine._model.calendar import DAY, HOUR
from tests.helpers import MONDAY, PER_MINUTE, plant_of, problems_of


def options(plant):
    return [[(option.machine, option.duration) for option in operation.options] for operation in plant.operations]


def test_duration_is_summed_exactly_and_then_rounded_up():
    plant = plant_of(
        orders="order,product,quantity\nA,P,3",
        machines=PER_MINUTE,
        routings="product,step,machine,time,time_per_unit,setup\nP,1,M1,,0.1,\nP,2,M1,0.005,0.001,0.005\nP,3,M1,,,2\nP,4,M1,0,,",
    )
    assert options(plant) == [[("M1", 18)], [("M1", 1)], [("M1", 300)], [("M1", 0)]]


def test_rates_in_every_unit():
    plant = plant_of(
        orders="order,quantity,unit_kg,route\nA,100,0.5,A > B > C|D",
        machines="machine,rate,rate_unit\nA,7,\nB,200,pcs/h\nC,5,kg/min\nD,25,KG / hr",
    )
    assert options(plant) == [[("A", 858)], [("B", 1800)], [("C", 600), ("D", 7200)]]


def test_a_route_beats_a_routing_which_beats_any_machine():
    plant = plant_of(
        orders="order,product,route\nA,P,M2\nB,P,\nC,Q,",
        machines="machine,rate\nM1,1\nM2,2",
        routings="product,step,machine,time\nP,20,M1,4\nP,10,M1,3",
    )
    assert options(plant) == [[("M2", 30)], [("M1", 180)], [("M1", 240)], [("M1", 60), ("M2", 30)]]
    assert [operation.step for operation in plant.operations] == [1, 10, 20, 1]


def test_only_accepting_machines_count():
    plant = plant_of(orders="order,Size\nA,40", machines="machine,rate,accepts_size\nM1,1,80\nM2,1,40 80\nM3,1,")
    assert options(plant) == [[("M2", 60), ("M3", 60)]]


def test_a_date_alone_is_the_days_end_for_due_and_its_start_otherwise():
    plant = plant_of(orders="order,due,release\nA,2027-01-05,2027-01-05", machines=PER_MINUTE, settings=MONDAY)
    assert (plant.orders["A"].due, plant.orders["A"].release) == (2 * DAY - 8 * HOUR, DAY - 8 * HOUR)


def test_hours_as_the_time_unit():
    plant = plant_of(
        orders="order,due\nA,1.5",
        machines="machine,ready\nM1,2",
        routings="product,step,machine,time\nA,1,M1,0.25",
        settings="setting,value\ntime_unit,hours\nday_length,8",
    )
    assert (plant.orders["A"].due, plant.machines["M1"].ready, options(plant)) == (5400, 7200, [[("M1", 900)]])
    assert plant.settings.day_length == 8 * HOUR


def test_urgent_orders_weigh_ten_unless_told_otherwise():
    plant = plant_of(orders="order,urgent,weight\nA,yes,\nB,Yes,2\nC,,", machines=PER_MINUTE)
    assert [order.weight for order in plant.orders.values()] == [10, 2, 1]


def test_the_default_objective_depends_on_due_dates():
    assert plant_of(orders="order,due\nA,\nB,5", machines=PER_MINUTE).settings.objective == "on-time"
    assert plant_of(orders="order,due\nA,", machines=PER_MINUTE).settings.objective == "makespan"


def test_names_stay_exactly_as_written():
    names = ["001", "NA", "=1+1", "น้ำ๑", "1e3", "TRUE"]
    assert list(plant_of(orders="\n".join(["order", *names]), machines=PER_MINUTE).orders) == names


@pytest.mark.parametrize(
    ("orders", "quantity"),
    [
        ('order,quantity\nA,"1,250"', 1250),
        ("order,quantity\nA,1 250.5", Fraction(2501, 2)),
        ("order,quantity\nA,๑๒", 12),
        ("order,quantity\nA,1.25E+03", 1250),
        ("order;quantity\nA;0,5", Fraction(1, 2)),
        ("order;quantity;unit_kg\nA;1.250;0,011", 1250),
        ("order;quantity;unit_kg\nA;1.250;0.011", Fraction(5, 4)),
    ],
)
def test_numbers_as_people_write_them(orders, quantity):
    assert plant_of(orders=orders, machines=PER_MINUTE).orders["A"].quantity == quantity


def test_a_number_that_could_be_either_is_refused():
    (problem,) = problems_of(orders="order;quantity\nA;1,250", machines=PER_MINUTE)
    assert "1250 or 1.25" in problem.message


@pytest.mark.parametrize(
    ("text", "other", "moment"),
    [
        ("2027-03-04", "", datetime(2027, 3, 4)),
        ("2027/3/4 9:05", "", datetime(2027, 3, 4, 9, 5)),
        ("2570-03-04", "", datetime(2027, 3, 4)),
        ("29/02/2571", "", datetime(2028, 2, 29)),
        ("04/03/2570", "", datetime(2027, 3, 4)),
        ("04/03/2027", "25/03/2027", datetime(2027, 3, 4)),
        ("3/4/27 1:30 PM", "3/25/27", datetime(2027, 3, 4, 13, 30)),
        ("04.03.2027", "", datetime(2027, 3, 4)),
        ("4-Mar-27", "", datetime(2027, 3, 4)),
        ("๔ มี.ค. ๒๕๗๐", "", datetime(2027, 3, 4)),
        ('"March 4, 2027"', "", datetime(2027, 3, 4)),
    ],
)
def test_dates_as_people_write_them(text, other, moment):
    plant = plant_of(orders=f"order,release,due\nA,{text},{other}", machines=PER_MINUTE, settings=MONDAY)
    assert plant.settings.clock(plant.orders["A"].release) == moment


@pytest.mark.parametrize(("order", "month"), [("day-first", 4), ("month-first", 3)])
def test_the_date_order_setting(order, month):
    plant = plant_of(
        orders="order,release\nA,03/04/2027", machines=PER_MINUTE, settings=f"{MONDAY}\ndate_order,{order}"
    )
    assert plant.settings.clock(plant.orders["A"].release).month == month
