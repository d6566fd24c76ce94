"""The rules of a plan, one function for each. Order on a machine is modelled after Manne (1960)."""

from collections.abc import Iterator
from itertools import combinations, pairwise

from ortools.math_opt.python import mathopt

from engine._methods.exact import check_time, must_precede
from engine._methods.mip.cuts import Queue, add_cuts
from engine._methods.mip.model import Amount, Choice, Model, Stretch, highest
from engine._model.changeovers import Changeovers
from engine._model.plant import Machine, Maintenance


def add_rules(model: Model) -> None:
    _operations(model)
    for machine in model.plant.machines.values():
        choices = model.by_machine[machine.name]
        work = [Stretch(model.starts[one.position], model.ends[one.position], one.is_chosen) for one in choices]
        changeovers = _changeovers(model, choices, machine.changeovers) if machine.changeovers else []
        is_before = {} if machine.changeovers else _one_at_a_time(model, choices, work)
        services = [
            (task, {choice.position: flag for choice, flag in zip(choices, is_first, strict=False)})
            for task, is_first in _maintenance(model, machine, [*work, *changeovers])
        ]
        add_cuts(model, machine, Queue(choices, is_before, services))


def _operations(model: Model) -> None:
    plant = model.plant
    for position, (operation, choices) in enumerate(zip(plant.operations, model.choices, strict=True)):
        start = model.starts[position]  # Its window keeps the release.
        model.equal(mathopt.fast_sum(choice.is_chosen for choice in choices), 1)
        model.equal(model.ends[position], start + model.total(choices, lambda option: option.duration))
        model.require(start, model.total(choices, lambda option: plant.machines[option.machine].ready))
        for before in operation.after:
            model.require(
                start, model.ends[before] + model.total(model.choices[before], lambda option: option.transfer)
            )
    for order in plant.orders.values():
        model.require(model.makespan, model.completion(order))


def _apart(model: Model, one: Stretch, other: Stretch) -> Amount:
    """Returns whether the one comes first."""
    if highest(one.end - other.start) <= 0:
        return 1
    if highest(other.end - one.start) <= 0:
        return 0
    is_first = model.flag(model.value(one.end) <= model.value(other.start) + 1e-9)
    absent = 2 - one.is_present - other.is_present
    model.require(other.start, one.end, unless=1 - is_first + absent)
    model.require(one.start, other.end, unless=is_first + absent)
    return is_first


def _one_at_a_time(model: Model, choices: list[Choice], work: list[Stretch]) -> dict[tuple[int, int], Amount]:
    precedes = must_precede(model.plant)
    is_before: dict[tuple[int, int], Amount] = {}
    for (one, own), (other, theirs) in combinations(zip((choice.position for choice in choices), work, strict=True), 2):
        check_time(model.task)
        is_before[one, other] = 1 if precedes(one, other) else _apart(model, own, theirs)
        is_before[other, one] = 1 - is_before[one, other]
    return is_before


def _maintenance(model: Model, machine: Machine, work: list[Stretch]) -> Iterator[tuple[Maintenance, list[Amount]]]:
    """Each task, with whether it comes before each piece of work."""
    for task in machine.maintenance:
        check_time(model.task)
        end = model.moment(model.known.timing.services.end[len(model.service_ends)], task.earliest_end, task.latest_end)
        model.service_ends.append(end)
        service = Stretch(end - task.duration / model.unit, end, 1)
        yield task, [_apart(model, service, other) for other in work]
        work = [*work, service]


def _changeovers(model: Model, choices: list[Choice], changeovers: Changeovers) -> list[Stretch]:
    """The machine's work forms one path. Returns the changeover before each operation."""
    plant, precedes = model.plant, must_precede(model.plant)
    lots = {one.position: plant.attributes_of(plant.operations[one.position]) for one in choices}
    present = {one.position for one in choices if model.hint[one.is_chosen]}
    path = [position for position in model.known.decisions.sequence.tolist() if position in present]
    turns, neighbours = {position: turn for turn, position in enumerate(path)}, set(pairwise(path))
    # Time keeps a path from closing on itself, except among operations of no duration (Miller, Tucker and Zemlin 1960).
    ranks = {
        one.position: model.number(turns.get(one.position, 0), high=len(choices))
        for one in choices
        if not one.option.duration
    }
    onward: dict[int, list[mathopt.Variable]] = {position: [] for position in lots}
    firsts, stretches = [], []
    for position, _, is_chosen in choices:
        check_time(model.task)
        before = [other for other in lots if other != position and not precedes(position, other)]
        links = {other: model.flag((other, position) in neighbours) for other in before}
        firsts.append(model.flag(path[:1] == [position]))
        model.equal(mathopt.fast_sum([firsts[-1], *links.values()]), is_chosen)
        for other, link in links.items():
            onward[other].append(link)
            model.follows.setdefault((other, position), []).append(link)
            if other in ranks and position in ranks:
                model.require(ranks[position], ranks[other] + 1, unless=1 - link)
        seconds = {other: changeovers.seconds(lots[other], lots[position]) for other in before}
        stretches.append(_changeover(model, position, links, seconds))
    model.require(1, mathopt.fast_sum(firsts))
    for position, _, is_chosen in choices:
        model.require(is_chosen, mathopt.fast_sum(onward[position]))
    return stretches


def _changeover(model: Model, position: int, links: dict[int, mathopt.Variable], seconds: dict[int, int]) -> Stretch:
    timing = model.known.timing
    is_needed = mathopt.fast_sum(link for other, link in links.items() if seconds[other])
    start = model.moment(timing.changeover_start[position] if model.value(is_needed) else timing.start[position])
    length = mathopt.fast_sum(seconds[other] / model.unit * link for other, link in links.items())
    end = model.moment(model.value(start + length) * model.unit)
    model.equal(end, start + length)
    model.require(model.starts[position], end)
    for other, link in links.items():
        model.require(start, model.ends[other], unless=1 - link)
    return Stretch(start, end, is_needed)
