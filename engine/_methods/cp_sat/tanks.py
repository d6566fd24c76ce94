"""Material: how much each order takes from each tank, and what that means for its times.

The moments at which an order changes tanks are not modelled. An exact model would need an interval for every draw,
and finds poor plans. These rules hold for every real plan, so bounds are true; the builder then sets the draws, and
delays an order where two would need one tank.
"""

from fractions import Fraction

from ortools.sat.python.cp_model import LinearExpr

from engine._methods.cp_sat.variables import Variables, pauses
from engine._methods.exact import check_time
from engine._model.materials import Demand


def orders_draw_from_tanks(variables: Variables) -> None:
    plant, model = variables.plant, variables.model
    for material in dict.fromkeys(demand.material for demand in plant.demands):
        demands = [demand for demand in plant.demands if demand.material == material]
        tanks = {number: tank for number, tank in enumerate(plant.tanks) if tank.material == material and tank.grams}
        for demand in demands:
            check_time(variables.task)
            grams = {number: model.new_int_var(0, min(tank.grams, demand.grams), "") for number, tank in tanks.items()}
            model.add(sum(grams.values()) == demand.grams)
            variables.grams.update({(demand.operation, number): amount for number, amount in grams.items()})
            for moment in sorted({tank.available for tank in tanks.values()} - {0}):
                late = LinearExpr.sum([grams[number] for number, tank in tanks.items() if tank.available >= moment])
                _not_before_its_batches(variables, demand, late, moment)
        for number, tank in tanks.items():
            model.add(sum(variables.grams[demand.operation, number] for demand in demands) <= tank.grams)
            _sole_users_take_turns(variables, [demand for demand in demands if demand.grams <= tank.grams], number)
        _no_more_lines_than_tanks(variables, demands, len(tanks))


def _not_before_its_batches(variables: Variables, demand: Demand, late_grams: LinearExpr, moment: int) -> None:
    """What comes from batches that are finished at `moment` or later is drawn after it."""
    model, timed = variables.model, variables.operations[demand.operation]
    takes_none, takes_other = model.new_bool_var(""), model.new_bool_var("")
    model.add(late_grams == 0).only_enforce_if(takes_none)
    model.add(late_grams < demand.grams).only_enforce_if(takes_other)
    model.add(timed.start >= moment).only_enforce_if(~takes_other)
    for choice in timed.choices:
        pace = Fraction(demand.grams, choice.option.duration)
        has_time = (timed.end - moment) * pace.numerator >= late_grams * pace.denominator
        model.add(has_time).only_enforce_if([choice.is_chosen, ~takes_none])


def _sole_users_take_turns(variables: Variables, demands: list[Demand], tank: int) -> None:
    """An order that takes all it needs from one tank holds that tank from its start to its end."""
    model, intervals = variables.model, []
    for demand in demands:
        timed, is_sole = variables.operations[demand.operation], model.new_bool_var("")
        model.add(variables.grams[demand.operation, tank] < demand.grams).only_enforce_if(~is_sole)
        length = model.new_int_var(min(choice.option.duration for choice in timed.choices), variables.horizon, "")
        intervals.append(model.new_optional_interval_var(timed.start, length, timed.end, is_sole, ""))
    model.add_no_overlap(intervals)


def _no_more_lines_than_tanks(variables: Variables, demands: list[Demand], tanks: int) -> None:
    """A line that pauses between two tanks holds neither, so only those that never pause count."""
    choices = (choice for demand in demands for choice in variables.operations[demand.operation].choices)
    intervals = [choice.interval for choice in choices if not pauses(variables.plant, choice.option)]
    variables.model.add_cumulative(intervals, [1] * len(intervals), tanks)
