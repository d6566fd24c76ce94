"""Rules on what a machine does in turn: operations, changeovers, maintenance and tools."""

from collections.abc import Iterator, Mapping
from functools import cache

from engine._analysis.checker.case import Case, Queue
from engine._analysis.magazines import loadings
from engine._language import say
from engine._model.plan import Placement, Service
from engine._model.plant import Machine, Plant


def _one_at_a_time(case: Case) -> Iterator[str]:
    services: dict[str, list[Service]] = {machine: [] for machine in case.plant.machines}
    for service in case.plan.services:
        services[service.machine].append(service)
    for machine, queue in case.queues.items():
        changeovers = list(case.changeovers.by_gap[machine].values())
        others: list[Placement | Service] = [*changeovers, *services[machine]]
        starts, ends = [one.start for one in others] + queue.starts, [one.end for one in others] + queue.ends
        for overlap in _overlaps(starts, ends):
            one, other = (_name(case, queue, turn - len(others), turn < len(changeovers)) for turn in overlap)
            when = case.when(starts[overlap[1]])
            yield say(
                "{machine} has {one} and {other} at once at {when}.", machine=machine, one=one, other=other, when=when
            )


def _overlaps(starts: list[int], ends: list[int]) -> Iterator[tuple[int, int]]:
    """Each turn that starts while another is running, behind that other."""
    turns = sorted(sorted(range(len(starts)), key=ends.__getitem__), key=starts.__getitem__)
    running = turns[0] if turns else 0
    for turn in turns[1:]:
        if starts[turn] < ends[running]:
            yield running, turn
        if ends[turn] > ends[running]:
            running = turn


def _name(case: Case, queue: Queue, place: int, is_changeover: bool) -> str:
    """A place before the queue's first is no operation's."""
    if place >= 0:
        return say("order {order}", order=case.rows[queue.positions[place]].order)
    return say("a changeover") if is_changeover else say("maintenance")


def _changeovers(case: Case) -> Iterator[str]:
    gaps, strays = case.changeovers
    for row in strays:
        when = case.when(row.start)
        yield say(
            "The changeover on {machine} at {when} is not between two operations.", machine=row.machine, when=when
        )
    for name, machine in case.plant.machines.items():
        positions, spans, open_seconds = case.queues[name].positions, gaps[name], case.open_time[name].open.seconds
        left_in = (machine.resumed.lot if machine.resumed else None) or {}
        needs = _changeover_seconds(case.plant, machine, left_in, positions) if machine.changeovers or spans else []
        for done, needed in enumerate(needs):
            given = open_seconds(spans[done].start, spans[done].end) if done in spans else 0
            if given != needed:
                yield say(
                    "The changeover on {machine} from order {before} to {after} needs {needed} s of open time, "
                    "not {given} s.",
                    machine=name,
                    before=case.rows[positions[done - 1]].order if done else left_in.get("order"),
                    after=case.rows[positions[done]].order,
                    needed=needed,
                    given=given,
                )


def _changeover_seconds(plant: Plant, machine: Machine, left_in: Mapping[str, str], positions: list[int]) -> list[int]:
    """Before each operation of a queue."""
    if not (machine.changeovers and positions):
        return [0] * len(positions)
    (kinds, kind_of), seconds = plant.lots, machine.changeovers.seconds
    between = cache(lambda before, after: seconds(kinds[before], kinds[after]))
    queued = [kind_of[position] for position in positions]
    return [seconds(left_in, kinds[queued[0]]) if left_in else 0, *map(between, queued, queued[1:])]


def _maintenance(case: Case) -> Iterator[str]:
    """The task that is due first takes the first service that suits it, which matches them all if anything does."""
    unmatched: dict[str, list[Service]] = {name: [] for name in case.plant.machines}
    for service in sorted(case.plan.services):
        unmatched[service.machine].append(service)
    for name, services in unmatched.items():
        missed = 0
        for task in sorted(case.plant.machines[name].maintenance, key=lambda task: task.latest_end):
            suiting = (
                one
                for one in services
                if one.end - one.start == task.duration and task.earliest_end <= one.end <= task.latest_end
            )
            if match := next(suiting, None):
                services.remove(match)
            else:
                missed += 1
                yield say(
                    "{machine} has no maintenance of {seconds} s that ends between {first} and {last}.",
                    machine=name,
                    seconds=task.duration,
                    first=case.when(task.earliest_end),
                    last=case.when(task.latest_end),
                )
        for service in services[missed:]:
            yield say(
                "The maintenance of {machine} at {when} is not part of the plant.",
                machine=name,
                when=case.when(service.start),
            )


def _magazines(case: Case) -> Iterator[str]:
    for loading in loadings(case.plant, case.placed):
        machine, period = case.plant.machines[loading.machine], case.plant.settings.tool_period
        left_in = machine.resumed.slots if machine.resumed and machine.ready // period == loading.period else 0
        if loading.slots + left_in > loading.capacity:
            yield say(
                "{machine} needs {needed} tool slots in the period from {when}, but has {slots}.",
                machine=machine.name,
                needed=loading.slots + left_in,
                when=case.when(loading.period * period),
                slots=loading.capacity,
            )


RULES = (_one_at_a_time, _changeovers, _maintenance, _magazines)
