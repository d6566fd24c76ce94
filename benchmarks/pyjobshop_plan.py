"""The peer: PyJobShop on CP-SAT, for plain shops in whole minutes. Its plans pass our checker like any other."""

from engine._analysis.checker import find_faults
from engine._analysis.figures import count_figures
from engine._model.calendar import MINUTE
from engine._model.objectives import OBJECTIVES, Goal
from engine._model.plan import Placement, Plan, key
from engine._model.plant import Plant
from engine._solving import cores

PEER = "pyjobshop"
_WEIGHTS = {
    Goal.MAKESPAN: {"weight_makespan": 1},
    Goal.WEIGHTED_TARDINESS: {"weight_total_tardiness": 1},
    # It has no ranked goals, so a minute of tardiness is made to outweigh any makespan.
    Goal.MAX_TARDINESS: {"weight_max_tardiness": 100_000, "weight_makespan": 1},
}


def checked_minutes(plant: Plant, plan: Plan) -> list[float]:
    """The values of the plant's objective, all of which are times here."""
    if faults := find_faults(plant, plan):
        raise SystemExit(f"{plant.name}: {faults[0]}")
    values = count_figures(plant, plan).goals
    return [values[goal] / MINUTE for goal in OBJECTIVES[plant.settings.objective].goals]


def peer_plan(plant: Plant, seconds: float, seed: int) -> Plan | None:
    """The peer's limit leaves out the building of its model, which ours includes."""
    from pyjobshop import Model

    model, names = Model(), list(plant.machines)
    machines = {name: model.add_machine() for name in names}
    jobs = {
        name: model.add_job(weight=int(order.weight), due_date=None if order.due is None else order.due // MINUTE)
        for name, order in plant.orders.items()
    }
    tasks = [model.add_task(job=jobs[operation.order]) for operation in plant.operations]
    for task, operation in zip(tasks, plant.operations, strict=True):
        for option in operation.options:
            model.add_mode(task, machines[option.machine], option.duration // MINUTE)
        for before in operation.after:
            model.add_end_before_start(tasks[before], task)
    model.set_objective(**_WEIGHTS[OBJECTIVES[plant.settings.objective].goals[0]])
    found = model.solve(time_limit=seconds, display=False, num_workers=cores(), random_seed=seed).best.tasks
    placements = (
        Placement(*key(operation), names[task.resources[0]], task.start * MINUTE, task.end * MINUTE)
        for operation, task in zip(plant.operations, found, strict=True)
    )
    return Plan(tuple(placements)) if found else None
