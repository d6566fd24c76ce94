"""The rules of a plan, one function for each."""

from itertools import groupby

from ortools.sat.python.cp_model import LinearExpr

from engine._methods.cp_sat.calendars import excess
from engine._methods.cp_sat.changeovers import changeovers_between_neighbours
from engine._methods.cp_sat.tanks import orders_draw_from_tanks
from engine._methods.cp_sat.variables import Variables, pauses
from engine._methods.exact import check_time


def one_machine_per_operation(variables: Variables) -> None:
    for timed in variables.operations:
        check_time(variables.task)
        chosen = [choice.is_chosen for choice in timed.choices]
        durations = [choice.option.duration // variables.tick for choice in timed.choices]
        variables.model.add_exactly_one(chosen)
        unbroken_end = timed.start + LinearExpr.weighted_sum(chosen, durations)
        if any(pauses(variables.plant, choice.option) for choice in timed.choices):
            variables.model.add(timed.end >= unbroken_end)
            for choice in (choice for choice in timed.choices if not pauses(variables.plant, choice.option)):
                variables.model.add(timed.end == unbroken_end).only_enforce_if(choice.is_chosen)
        else:
            variables.model.add(timed.end == unbroken_end)
        if len(chosen) > 1:
            # Implied, but it moves the end before a machine has been chosen.
            variables.model.add(timed.end >= timed.start + min(durations))


def work_in_open_time(variables: Variables) -> None:
    model = variables.model
    for name, hours in variables.hours.items():
        in_open_time = []
        for position, option, is_chosen, _ in (one for one in variables.by_machine[name] if one.option.duration):
            check_time(variables.task)
            operation, start, end, _ = variables.operations[position]
            begun = hours.work(start, end, option.duration, is_chosen, variables.plant.orders[operation.order].release)
            in_open_time.append(model.new_optional_fixed_size_interval_var(begun, option.duration, is_chosen, ""))
        # Implied, but lengths are fixed here, so the solver can reason with them.
        model.add_no_overlap(in_open_time)


def overtime_within_the_weekly_cap(variables: Variables) -> None:
    settings = variables.plant.settings
    for hours in variables.hours.values():
        for _, week in groupby(hours.bookings, key=lambda booked: settings.week_of(booked.window.start)):
            if settings.overtime_cap is not None:
                variables.model.add(sum(booked.end - booked.start for booked in week) <= settings.overtime_cap)


def one_thing_at_a_time(variables: Variables) -> None:
    intervals = {name: [choice.interval for choice in choices] for name, choices in variables.by_machine.items()}
    for service in variables.services:
        intervals[service.machine].append(service.interval)
    for changeover in variables.changeovers:
        intervals[changeover.choice.option.machine].append(changeover.interval)
    for own in intervals.values():
        variables.model.add_no_overlap(own)


def tools_fit_the_magazine(variables: Variables) -> None:
    """Each operation holds its slots for a run of whole periods."""
    model, period = variables.model, variables.plant.settings.tool_period // variables.tick
    for name, machine in variables.plant.machines.items():
        choices, intervals = [choice for choice in variables.by_machine[name] if choice.option.slots], []
        for choice in choices:
            first, count, after = (model.new_int_var(0, variables.horizon // period + 1, "") for _ in range(3))
            timed = variables.operations[choice.position]
            model.add_linear_constraint(timed.start - first * period, 0, period - 1)
            model.add_linear_constraint(after * period - timed.end, 0, period - 1)
            model.add(count == after - first)
            intervals.append(model.new_optional_interval_var(first, count, after, choice.is_chosen, ""))
        if machine.tool_slots:
            model.add_cumulative(intervals, [choice.option.slots for choice in choices], machine.tool_slots)


def running_orders_go_on(variables: Variables) -> None:
    for running in (timed for timed in variables.operations if timed.operation.is_running):
        machine = variables.plant.machines[running.operation.options[0].machine]
        if machine.first_opening is not None:
            variables.model.add(running.start <= machine.first_opening // variables.tick)
        for choice in variables.by_machine[machine.name]:
            if choice is not running.choices[0]:
                later = variables.operations[choice.position].start >= running.end
                variables.model.add(later).only_enforce_if(choice.is_chosen)


def steps_in_order(variables: Variables) -> None:
    for timed in variables.operations:
        check_time(variables.task)
        for before in (variables.operations[position] for position in timed.operation.after):
            transfers = [
                (c.is_chosen, c.option.transfer // variables.tick) for c in before.choices if c.option.transfer
            ]
            variables.model.add(timed.start >= before.end + sum(is_chosen * time for is_chosen, time in transfers))


def releases_and_ready_times(variables: Variables) -> None:
    plant = variables.plant
    for timed in variables.operations:
        check_time(variables.task)
        if (release := max(plant.orders[timed.operation.order].release, timed.operation.earliest)) > 0:
            variables.model.add(timed.start >= release // variables.tick)
        if timed.operation.pinned_at is not None:
            variables.model.add(timed.start == timed.operation.pinned_at // variables.tick)
        for choice in timed.choices:
            if ready := plant.ready_for(timed.operation, choice.option):
                variables.model.add(timed.start >= ready // variables.tick).only_enforce_if(choice.is_chosen)


def makespan_is_the_last_end(variables: Variables) -> None:
    variables.model.add_max_equality(
        variables.makespan, [variables.completion(name) for name in variables.plant.orders]
    )


def work_fits_before_the_makespan(variables: Variables) -> None:
    """Implied, but the solver's bound stalls without it where operations have a choice of machines."""
    model, makespan = variables.model, variables.makespan
    for name, machine in variables.plant.machines.items():
        load = busy_time(variables, name) + variables.changeover_time.get(name, 0)
        if hours := variables.hours.get(name):
            variables.open_time[name] = hours.open_time_until(makespan)
            model.add(
                load
                <= variables.open_time[name] + excess(model, makespan - variables.calendars_until, variables.horizon)
            )
        else:
            ready = machine.ready // variables.tick
            variables.open_time[name] = excess(model, makespan - ready, variables.horizon) if ready else makespan
            model.add(load <= variables.open_time[name])


def busy_time(variables: Variables, machine: str) -> LinearExpr:
    choices = variables.by_machine[machine]
    durations = [choice.option.duration // variables.tick for choice in choices]
    return LinearExpr.weighted_sum([choice.is_chosen for choice in choices], durations)


CONSTRAINTS = (
    one_machine_per_operation,
    work_in_open_time,
    overtime_within_the_weekly_cap,
    changeovers_between_neighbours,
    one_thing_at_a_time,
    tools_fit_the_magazine,
    orders_draw_from_tanks,
    running_orders_go_on,
    steps_in_order,
    releases_and_ready_times,
    makespan_is_the_last_end,
    work_fits_before_the_makespan,
)
