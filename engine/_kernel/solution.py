"""Decisions together with their times."""

from typing import NamedTuple

from engine._kernel.builder import evaluate
from engine._kernel.decisions import Decisions
from engine._kernel.shop import Shop
from engine._kernel.timing import Timing, new_timing


class Solution(NamedTuple):
    decisions: Decisions
    timing: Timing


def timed(shop: Shop, decisions: Decisions) -> Solution:
    timing = new_timing(shop)
    evaluate(shop, decisions, timing)
    return Solution(decisions, timing)
