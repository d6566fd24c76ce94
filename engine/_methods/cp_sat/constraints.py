"""The rules of a plan, one function for each."""

from ortools.sat.python.cp_model import LinearExpr

from engine._methods.cp_sat.variables import Variables


def one_machine_per_operation(variables: Variables) -> None:
    for timed in variables.operations:
        chosen = [choice.is_chosen for choice in timed.choices]
        durations = [choice.option.duration // variables.tick for choice in timed.choices]
        variables.model.add_exactly_one(chosen)
        variables.model.add(timed.end == timed.start + LinearExpr.weighted_sum(chosen, durations))
        if len(chosen) > 1:
            # Implied, but it moves the end before a machine has been chosen.
            variables.model.add(timed.end >= timed.start + min(durations))


def one_operation_at_a_time(variables: Variables) -> None:
    for choices in variables.by_machine.values():
        variables.model.add_no_overlap(choice.interval for choice in choices if choice.option.duration)


def steps_in_order(variables: Variables) -> None:
    for timed in variables.operations:
        for before in (variables.operations[position] for position in timed.operation.after):
            transfers = [
                (c.is_chosen, c.option.transfer // variables.tick) for c in before.choices if c.option.transfer
            ]
            variables.model.add(timed.start >= before.end + sum(is_chosen * time for is_chosen, time in transfers))


def releases_and_ready_times(variables: Variables) -> None:
    plant = variables.plant
    for timed in variables.operations:
        if (release := plant.orders[timed.operation.order].release) > 0:
            variables.model.add(timed.start >= release // variables.tick)
        for choice in timed.choices:
            if ready := plant.machines[choice.option.machine].ready:
                variables.model.add(timed.start >= ready // variables.tick).only_enforce_if(choice.is_chosen)


def makespan_is_the_last_end(variables: Variables) -> None:
    variables.model.add_max_equality(
        variables.makespan, [variables.completion(name) for name in variables.plant.orders]
    )
    for machine in variables.by_machine:
        # Implied, but the solver's bound stalls without it where operations have a choice of machines.
        variables.model.add(variables.makespan >= busy_time(variables, machine))


def busy_time(variables: Variables, machine: str) -> LinearExpr:
    choices = variables.by_machine[machine]
    durations = [choice.option.duration // variables.tick for choice in choices]
    return LinearExpr.weighted_sum([choice.is_chosen for choice in choices], durations)


CONSTRAINTS = (
    one_machine_per_operation,
    one_operation_at_a_time,
    steps_in_order,
    releases_and_ready_times,
    makespan_is_the_last_end,
)
