"""Rules on how long an operation lasts, and when it may start."""

from collections.abc import Iterator

from engine._analysis.checker.case import Case, name_of


def _durations(case: Case) -> Iterator[str]:
    for operation, placement, option in case.placed:
        given = case.open_time[placement.machine].open.seconds(placement.start, placement.end)
        if placement.end < placement.start:
            yield f"{name_of(operation)} ends before it starts."
        elif given != option.duration:
            yield f"{name_of(operation)} needs {option.duration} s of open time on {option.machine}, not {given} s."


def _earliest_starts(case: Case) -> Iterator[str]:
    for operation, placement, _ in case.placed:
        release, ready = case.plant.orders[placement.order].release, case.plant.machines[placement.machine].ready
        if placement.start < 0:
            yield f"{name_of(operation)} starts before the plan does."
        elif placement.start < release:
            yield f"{name_of(operation)} starts before its release at {case.when(release)}."
        elif placement.start < ready:
            yield f"{name_of(operation)} starts before {placement.machine} is ready at {case.when(ready)}."


def _steps_in_order(case: Case) -> Iterator[str]:
    for operation, placement, _ in case.placed:
        for before in (case.placed[position] for position in operation.after):
            if placement.start < (arrival := before.placement.end + before.option.transfer):
                is_step = before.operation.item == operation.item
                what = "it arrives from the step before" if is_step else f"{before.operation.product} arrives"
                yield f"{name_of(operation)} starts before {what}, at {case.when(arrival)}."


def _running_orders(case: Case) -> Iterator[str]:
    for operation, placement, _ in case.placed:
        if operation.is_running:
            is_first = case.work[placement.machine][:1] == [(operation, placement, operation.options[0])]
            if not is_first or case.open_time[placement.machine].open.seconds(0, placement.start) > 0:
                yield f"Order {operation.order} is running on {placement.machine}, and has to go on there at once."


RULES = (_durations, _earliest_starts, _steps_in_order, _running_orders)
