"""The good plans that tabu search keeps for all cores to start from.

New starts lie between two of them, as in the path relinking of Peng, Lü and Cheng (2015). Members have to keep a
distance that falls to nothing as the time runs out (Constantino and Segura 2022).
"""

import threading
from math import inf
from statistics import fmean
from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import Floats, Ints
from engine._kernel.shop import Shop

_MOST_MEMBERS = 30
_RUNS_PER_MEMBER = 16
_SHAKE = 0.15
"""How far an order is moved for a fresh start, as a share of the plan's length."""
_FIRST_DISTANCE = 0.5
"""As a share of the mean distance between fresh starts."""
_OTHER_MACHINE = 3
"""Counts as so many places in a queue."""


class Member(NamedTuple):
    length: int
    start: Ints
    option: Ints
    place: Ints
    """Per operation, its place in its machine's queue."""


class Elite:
    def __init__(self, shop: Shop, tails: Ints) -> None:
        self.tails, self._shop, self._lock = tails, shop, threading.Lock()
        self._members: list[Member] = []
        self._run_shares: list[float] = []
        self._first_distance = 0.0
        self._shortest_start = inf

    def next_start(self, length: int, start: Ints, option: Ints, random: np.random.Generator) -> tuple[Floats, Ints]:
        """Takes the best plan so far. Returns start times to order the operations by, and their options."""
        orders, members, size = self._shop.operations.order, self._members, self._size
        is_new = length < min(self._shortest_start, members[0].length if members else inf)
        self._shortest_start = min(length, self._shortest_start)
        if is_new or size == 1:
            return start.astype(np.float64), option
        # One draw per order keeps its steps in turn.
        if len(members) < size:
            return start + random.normal(0, _SHAKE * start.max(), len(self.tails))[orders], option
        one, other = (members[number] for number in random.choice(len(members), 2, replace=False))
        share = random.random(len(self.tails))[orders]
        options = np.where(random.random(len(orders)) < share, one.option, other.option)
        return share * one.start + (1 - share) * other.start, options

    def add(self, length: int, start: Ints, option: Ints, run_share: float, share_left: float) -> None:
        """The shares are of all the cores' time: what the run took, and what remains."""
        machine = self._shop.options.machine[option]
        turns = np.lexsort((start, machine))
        place = np.empty_like(start)
        place[turns] = np.arange(len(turns)) - np.searchsorted(machine[turns], machine[turns])
        with self._lock:
            self._run_shares.append(run_share)
            members = sorted([*self._members, Member(length, start, option, place)], key=lambda member: member.length)
            while len(members) > self._size:
                del members[self._least_useful(members, share_left)]
            self._members = members

    @property
    def _size(self) -> int:
        runs = 1 / max(fmean(self._run_shares[:_MOST_MEMBERS] or [1.0]), 1e-9)
        return int(np.clip(runs / _RUNS_PER_MEMBER, 1, _MOST_MEMBERS))

    def _least_useful(self, members: list[Member], share_left: float) -> int:
        """The worse of the two nearest if they are too near, and otherwise the worst."""
        places, options = np.array([one.place for one in members]), np.array([one.option for one in members])
        distances = [
            np.where(options[:number] == one.option, np.abs(places[:number] - one.place), _OTHER_MACHINE).sum(axis=1)
            for number, one in enumerate(members)
        ][1:]
        if len(members) > 2:
            self._first_distance = self._first_distance or _FIRST_DISTANCE * float(np.concatenate(distances).mean())
        nearest = [float(own.min()) for own in distances]
        is_crowded = min(nearest) <= self._first_distance * share_left
        return 1 + int(np.argmin(nearest)) if is_crowded else len(members) - 1
