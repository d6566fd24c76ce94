"""Random draws. In compiled code each thread has a generator of its own."""

from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import lower_builtin, type_callable

from engine._kernel.jit import entry, inlined

_WORD, _FLOAT = ir.IntType(64), ir.DoubleType()
_INCREMENT = 0x9E3779B97F4A7C15
_SHIFTS_AND_FACTORS = (30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB)
_FRACTION_BITS = 53


@entry
def seed_thread(seed: int) -> None:
    np.random.seed(seed)


def uniform() -> float:
    return np.random.random()


def _compiled_uniform(context: Any, builder: Any, _signature: Any, _arguments: Any) -> Any:
    """SplitMix64 (Steele, Lea and Flood 2014). numba's Mersenne Twister would take a tenth of the board's time.

    Its last xor-shift is left out: that alters only the low 22 of the 53 bits used. The counter is a word of the
    twister's state, which is seeded and belongs to the thread. So compiled code must not draw from `np.random`.
    """
    from numba.cpython.randomimpl import get_state_ptr  # Only compiling needs it.

    counter = builder.gep(builder.bitcast(get_state_ptr(context, builder, "np"), _WORD.as_pointer()), [_WORD(1)])
    bits = builder.add(builder.load(counter), _WORD(_INCREMENT))
    builder.store(bits, counter)
    for shift, factor in _SHIFTS_AND_FACTORS:
        bits = builder.mul(builder.xor(bits, builder.lshr(bits, _WORD(shift))), _WORD(factor))
    fraction = builder.sitofp(builder.lshr(bits, _WORD(_WORD.width - _FRACTION_BITS)), _FLOAT)
    return builder.fmul(fraction, _FLOAT(2.0**-_FRACTION_BITS))


type_callable(uniform)(lambda _: lambda: types.float64)
lower_builtin(uniform)(_compiled_uniform)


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
