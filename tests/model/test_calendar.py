from engine._model.calendar import DAY, HOUR
from tests.helpers import MONDAY, plant_of


def hours_of(shifts, machine="M1", days=7, settings=MONDAY):
    plant = plant_of(
        orders="order\nA",
        machines="machine,rate\nM1,1\nM2,1",
        shifts="machine,days,start,end,kind\n" + shifts,
        settings=settings,
    )
    hours = plant.machines[machine].hours(days * DAY)
    regular = [(span.start / HOUR, span.end / HOUR) for span in hours.regular if span.start < days * DAY - 8 * HOUR]
    return regular, hours.windows


def test_touching_shifts_merge():
    regular, _ = hours_of(",Mon,08:00,12:00,regular\n,Mon,12:00,16:00,regular")
    assert regular == [(0, 8)]


def test_last_nights_shift_reaches_into_the_plan():
    regular, _ = hours_of(",Sun,22:00,10:00,regular")
    assert regular == [(0, 2), (158, 170)]


def test_day_ranges_wrap_round_the_week():
    regular, _ = hours_of(",Sat-Mon,08:00,09:00,regular")
    assert regular == [(0, 1), (120, 121), (144, 145)]


def test_own_shifts_replace_the_general_ones_but_not_closed_days():
    shifts = ",Mon-Wed,08:00,16:00,regular\nM1,Mon-Wed,10:00,11:00,regular\n,2027-01-05,,,closed"
    assert hours_of(shifts, "M1")[0] == [(2, 3), (50, 51)]
    assert hours_of(shifts, "M2")[0] == [(0, 8), (48, 56)]


def test_a_closed_day_of_one_machine_leaves_it_the_general_shifts():
    shifts = ",Mon-Tue,08:00,16:00,regular\nM1,2027-01-04,,,closed"
    assert hours_of(shifts, "M1")[0] == [(24, 32)]
    assert hours_of(shifts, "M2")[0] == [(0, 8), (24, 32)]


def test_a_closed_day_cancels_only_shifts_that_start_on_it():
    regular, _ = hours_of(",Mon-Tue,20:00,04:00,regular\n,2027-01-05,,,closed")
    assert regular == [(12, 20)]


def test_windows_know_the_shifts_that_they_touch():
    _, windows = hours_of(",Mon,10:00,12:00,regular\n,Mon,09:00,10:00,overtime\n,Mon,12:00,13:00,overtime")
    assert [(window.follows_shift, window.precedes_shift) for window in windows[:2]] == [(False, True), (True, False)]
