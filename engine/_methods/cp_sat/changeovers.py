"""Changeovers: each machine's work forms one path, whose links carry the times."""

from typing import NamedTuple

from ortools.sat.python.cp_model import ArcT, IntVar, LinearExpr

from engine._methods.cp_sat.variables import Changing, Choice, Variables
from engine._methods.exact import check_time, must_precede
from engine._model.changeovers import Changeovers


class _Link(NamedTuple):
    before: Choice
    is_used: IntVar
    time: int


def changeovers_between_neighbours(variables: Variables) -> None:
    for name, machine in variables.plant.machines.items():
        if machine.changeovers and variables.by_machine[name]:
            links = _path(variables, variables.by_machine[name], machine.changeovers)
            variables.changeover_time[name] = LinearExpr.sum([_time(own) for own in links])
            for choice, own in zip(variables.by_machine[name], links, strict=True):
                if (machine.calendar or machine.maintenance) and any(link.time for link in own):
                    _place_changeover(variables, choice, [link for link in own if link.time])


def _time(links: list[_Link]) -> LinearExpr:
    return LinearExpr.weighted_sum([link.is_used for link in links], [link.time for link in links])


def _path(variables: Variables, choices: list[Choice], changeovers: Changeovers) -> list[list[_Link]]:
    """Per choice, the links that lead to it. Node 0 closes the path into a circuit."""
    model, timed, precedes = variables.model, variables.operations, must_precede(variables.plant)
    lots = [variables.plant.attributes_of(timed[choice.position].operation) for choice in choices]
    is_unused = model.new_bool_var("")
    arcs: list[ArcT] = [(0, 0, is_unused)]
    links: list[list[_Link]] = [[] for _ in choices]
    for node, choice in enumerate(choices):
        check_time(variables.task)
        model.add_implication(is_unused, ~choice.is_chosen)
        arcs += [
            (node + 1, node + 1, ~choice.is_chosen),
            (0, node + 1, model.new_bool_var("")),
            (node + 1, 0, model.new_bool_var("")),
        ]
        for other, before in enumerate(() if timed[choice.position].operation.is_running else choices):
            if other != node and not precedes(choice.position, before.position):
                link = _Link(
                    before, model.new_bool_var(""), changeovers.seconds(lots[other], lots[node]) // variables.tick
                )
                model.add(timed[choice.position].start >= timed[before.position].end + link.time).only_enforce_if(
                    link.is_used
                )
                arcs.append((other + 1, node + 1, link.is_used))
                links[node].append(link)
                variables.follows.setdefault((before.position, choice.position), []).append(link.is_used)
    model.add_circuit(arcs)
    return links


def _place_changeover(variables: Variables, choice: Choice, links: list[_Link]) -> None:
    model, is_needed = variables.model, variables.model.new_bool_var("")
    start, length, end = (model.new_int_var(0, variables.horizon, "") for _ in range(3))
    model.add(is_needed == sum(link.is_used for link in links))
    for link in links:
        model.add(start >= variables.operations[link.before.position].end).only_enforce_if(link.is_used)
    model.add(end <= variables.operations[choice.position].start).only_enforce_if(is_needed)
    for unused in (start, length, end):
        model.add(unused == 0).only_enforce_if(~is_needed)
    if hours := variables.hours.get(choice.option.machine):
        hours.work(start, end, _time(links), is_needed, 0)
    else:
        model.add(length == _time(links))
    variables.changeovers.append(
        Changing(choice, start, model.new_optional_interval_var(start, length, end, is_needed, ""))
    )
