"""The board leaves work anywhere before it is needed. To a planner, a wait that gains nothing looks like a mistake."""

from itertools import islice

import numpy as np

from engine._kernel.decisions import worth_waiting
from engine._kernel.goals import is_better
from engine._kernel.shop import Shop
from engine._kernel.solution import Solution, timed

_MOST_BUILDS, _MOST_OPERATIONS = 40, 40_000
"""How much may be timed, beyond a first try."""


def made_prompt(shop: Shop, solution: Solution) -> Solution:
    """Lets work start as soon as it can, in ever smaller stretches where tanks or magazines then hold up other work."""
    sequence = solution.decisions.sequence
    stretches, builds = [sequence[~worth_waiting(shop)[sequence]]], min(_MOST_OPERATIONS // len(sequence), _MOST_BUILDS)
    for stretch in islice(stretches, 1 + builds):
        not_before = solution.decisions.not_before.copy()
        not_before[stretch] = 0
        prompt = timed(shop, solution.decisions._replace(not_before=not_before))
        if not is_better(shop, solution.timing.goals, prompt.timing.goals):
            solution = prompt
        elif len(stretch) > 1:
            stretches += reversed(np.array_split(stretch, 2))
    return solution
