"""Random draws. In compiled code each thread has a generator of its own."""

import numpy as np

from engine._kernel.jit import entry, inlined


@entry
def seed_thread(seed: int) -> None:
    np.random.seed(seed)


@inlined
def uniform() -> float:
    return np.random.random()


@inlined
def chance(probability: float) -> bool:
    return uniform() < probability


@inlined
def below(count: int) -> int:
    return int(uniform() * count)


@inlined
def spread(most: int) -> int:
    """From 1 to `most`, with every order of magnitude as likely."""
    return int((most + 1.0) ** uniform())


@inlined
def pick_share(shares: tuple[float, ...]) -> int:
    """The place of one, or the place behind the last for what they leave of the whole."""
    roll = uniform()
    for place, share in enumerate(shares):
        roll -= share
        if roll < 0:
            return place
    return len(shares)
