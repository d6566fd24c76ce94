"""Cutting a board in time or between departments, so that each core can work on its own zone of its own copy.

At a cut in time, the first operation of every machine and of every material stands still as a wall. No move passes a
wall, so the zones share nothing but the weekly cap, and their changes add up to a plan that keeps the rules.
Departments need no walls. They share only the plan's end, which stands still instead.
"""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import NEVER, NONE, REGULAR, Ints, ints
from engine._kernel.board.state import Board
from engine._kernel.shop import Shop


class Zone(NamedTuple):
    board: Board
    """With limits that keep the zone's nodes inside, and all others where they are."""
    nodes: Ints
    windows: Ints
    first_window: Ints
    """What moves may pick. The overtime windows go by machine."""
    has_plan_end: bool


def new_zone(shop: Shop, board: Board, nodes: Ints, windows: Ints, has_plan_end: bool) -> Zone:
    return Zone(board, nodes, windows, np.searchsorted(windows, shop.machines.first_span), has_plan_end)


def whole(shop: Shop, board: Board) -> Zone:
    return _zone_between(shop, board, NONE, NEVER)


@contextmanager
def divided(shop: Shop, board: Board, copies: Sequence[Board], cuts: Sequence[int]) -> Iterator[list[Zone]]:
    """Afterwards the board has the changes of every zone.

    Each cut is the start of an operation, and needs a copy: any board that was made just as this one was.
    """
    hours, zones = board.hours, []
    share_of_cap = hours.week_seconds + (hours.week_cap - hours.week_seconds) // (len(cuts) + 1)
    with _copied(board, copies[: len(cuts)]) as boards:
        for own, (since, until) in zip(boards, pairwise([NONE, *cuts, NEVER]), strict=True):
            fenced = own._replace(hours=own.hours._replace(week_cap=share_of_cap))
            fenced = fenced if since == NONE else _fenced_behind(shop, fenced, since)
            fenced = fenced if until == NEVER else _fenced_before(shop, fenced, until)
            zones.append(_zone_between(shop, fenced, since, until))
        yield zones


@contextmanager
def divided_by_machine(shop: Shop, board: Board, copies: Sequence[Board], zone_of: Ints) -> Iterator[list[Zone]]:
    """As `divided`. Machines that share an order or a material must have the same zone."""
    latest, size, zones = board.latest_end.copy(), board.operations, []
    if board.prices.plan_end[0]:
        latest[:size] = np.minimum(latest[:size], board.plan_end[0])
    with _copied(board, copies) as boards:
        for number, own in enumerate(boards):
            fenced = own._replace(latest_end=np.where(zone_of[board.machine] == number, latest, NONE))
            zones.append(whole(shop, fenced)._replace(has_plan_end=False))
        yield zones
        # Where it has no price, any zone may have drawn it out.
        end = max(own.plan_end[0] for own in boards)
    board.plan_end[0] = end


@contextmanager
def _copied(board: Board, copies: Sequence[Board]) -> Iterator[list[Board]]:
    cells_before = board.journal.cells.copy()
    for copy in copies:
        copy.journal.cells[:] = cells_before
    yield [board, *(copy._replace(prices=board.prices) for copy in copies)]
    for copy in copies:
        board.journal.cells[:] += copy.journal.cells - cells_before


def _fenced_behind(shop: Shop, board: Board, cut: int) -> Board:
    size, operations = board.operations, shop.operations
    ready = _first_past(board, cut, board.machine[:size], board.end, len(board.hours.ready))
    # A wall's magazine is left to the zone before.
    ready = np.where(shop.machines.tool_slots, -(-ready // shop.tool_period) * shop.tool_period, ready)
    ready = np.clip(ready, board.hours.ready, shop.horizon + 1)  # With no wall, even instant work has to stay off.
    earliest = np.maximum(board.earliest_start, cut)
    earliest[size:] = np.maximum(earliest[size:], ready[board.machine[size:]])
    earliest[:size] = np.maximum(earliest[:size], _at_tanks(shop, board, cut, board.end))
    # What lies before the cut may come right up to it, by the option with the longest transfer.
    feeding = np.flatnonzero((board.end[:size] <= cut) & (operations.successor != NONE))
    transfer = np.maximum.reduceat(shop.options.transfer, operations.first_option[:-1])[feeding]
    fed = operations.successor[feeding]
    np.maximum.at(earliest, fed, np.minimum(board.start[fed], cut + transfer))
    latest = np.where(board.start >= np.maximum(earliest, ready[board.machine]), board.latest_end, NONE)
    return board._replace(earliest_start=earliest, latest_end=latest, hours=board.hours._replace(ready=ready))


def _fenced_before(shop: Shop, board: Board, cut: int) -> Board:
    until = ints(len(board.end), cut)
    until[: board.operations] = np.minimum(cut, _at_tanks(shop, board, cut, board.start))
    return board._replace(latest_end=np.where(board.end <= until, np.minimum(board.latest_end, until), NONE))


def _at_tanks(shop: Shop, board: Board, cut: int, moments: Ints) -> Ints:
    """Per operation, the start or end of its material's wall, or the cut if it draws nothing."""
    material = shop.operations.material
    walls = _first_past(board, cut, material, moments, len(shop.tanks.first_of_material))
    return np.where(material == NONE, cut, walls[material])


def _first_past(board: Board, cut: int, group: Ints, moments: Ints, groups: int) -> Ints:
    """Per group, the least of the moments of its operations that take time and end after the cut."""
    first, past = ints(groups, NEVER), np.flatnonzero(((board.end > cut) & (board.duration > 0))[: board.operations])
    np.minimum.at(first, group[past], moments[past])
    return first


def _zone_between(shop: Shop, board: Board, since: int, until: int) -> Zone:
    spans, hours = shop.spans, board.hours
    is_behind_wall = (since == NONE) | (spans.start >= hours.ready[spans.machine])
    is_inside = (spans.kind != REGULAR) & is_behind_wall & (spans.end <= until)
    windows = np.flatnonzero(is_inside & ((spans.start <= board.plan_end[0]) | (hours.opens < hours.closes)))
    return new_zone(shop, board, np.flatnonzero(board.latest_end != NONE), windows, until == NEVER)
