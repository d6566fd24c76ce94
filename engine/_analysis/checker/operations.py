"""Rules on how long an operation lasts, and when it may start."""

from collections.abc import Iterator

from engine._analysis.checker.case import Case
from engine._analysis.placed import name_of
from engine._language import say
from engine._model.plan import key


def _durations(case: Case) -> Iterator[str]:
    open_seconds = {machine: one.open.seconds for machine, one in case.open_time.items()}
    for operation, (_, _, _, machine, start, end), option in case.placed:
        if end < start:
            yield say("{operation} ends before it starts.", operation=name_of(operation))
        elif (given := open_seconds[machine](start, end)) != option.duration:
            yield say(
                "{operation} needs {needed} s of open time on {machine}, not {given} s.",
                operation=name_of(operation),
                needed=option.duration,
                machine=machine,
                given=given,
            )


def _earliest_starts(case: Case) -> Iterator[str]:
    orders, all_ready = case.plant.orders, max(max(one.ready, one.available) for one in case.plant.machines.values())
    for operation, placement, option in case.placed:
        start, release = placement.start, orders[placement.order].release
        ready = case.plant.ready_for(operation, option) if start < all_ready else start
        if start >= release and start >= ready and start >= operation.earliest:
            continue
        name, machine = name_of(operation), placement.machine
        if start < 0:
            yield say("{operation} starts before the plan does.", operation=name)
        elif start < release:
            yield say("{operation} starts before its release at {when}.", operation=name, when=case.when(release))
        elif start < ready:
            when = case.when(ready)
            yield say(
                "{operation} starts before {machine} is ready at {when}.", operation=name, machine=machine, when=when
            )
        else:
            yield say("{operation} cannot start before {when}.", operation=name, when=case.when(operation.earliest))


def _steps_in_order(case: Case) -> Iterator[str]:
    rows, options = case.rows, case.options
    for operation, placement, _ in case.placed:
        for position in operation.after:
            if placement.start < (arrival := rows[position].end + options[position].transfer):
                before = case.plant.operations[position]
                name, part, when = name_of(operation), before.product, case.when(arrival)
                if before.item == operation.item:
                    yield say(
                        "{operation} starts before it arrives from the step before, at {when}.",
                        operation=name,
                        when=when,
                    )
                else:
                    yield say(
                        "{operation} starts before {part} arrives, at {when}.", operation=name, part=part, when=when
                    )


def _running_orders(case: Case) -> Iterator[str]:
    for position, operation in enumerate(case.plant.operations):
        if operation.is_running:
            placement, option = case.rows[position], case.options[position]
            machine = case.plant.machines[placement.machine]
            is_first = case.queues[machine.name].positions[:1] == [position] and option == operation.options[0]
            since = machine.ready if machine.resumed else 0
            if not is_first or case.open_time[machine.name].open.seconds(since, placement.start) > 0:
                yield say(
                    "Order {order} is running on {machine}, and has to go on there at once.",
                    order=operation.order,
                    machine=machine.name,
                )


def _pins(case: Case) -> Iterator[str]:
    pins = case.plant.pins
    for operation, placement, _ in case.placed:
        if not pins and operation.pinned_at is None:
            continue
        machine, start = pins.get(key(operation), (placement.machine, operation.pinned_at))
        if machine != placement.machine:
            yield say("{operation} is pinned to {machine}.", operation=name_of(operation), machine=machine)
        elif start not in (None, placement.start):
            yield say(
                "{operation} is pinned to start at {when}.", operation=name_of(operation), when=case.when(start or 0)
            )


RULES = (_durations, _earliest_starts, _steps_in_order, _running_orders, _pins)
