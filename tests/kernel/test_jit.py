import numba
import numpy as np
import pytest

from engine._kernel.jit import compiled, inlined


@inlined
def item(values, index):
    return values[index]


@compiled
def sum_of_first(values, count):
    total = 0
    for index in range(count):
        total += item(values, index)
    return total


@numba.njit(_nrt=False)
def twice_the_sum(values, count):
    return 2 * sum_of_first(values, count)


def test_helpers_run_within_their_caller_and_in_plain_python():
    assert twice_the_sum(np.arange(5), 4) == 2 * sum_of_first(np.arange(5), 4) == 12


@pytest.mark.skipif(not numba.config.BOUNDSCHECK, reason="Bounds checks are switched off.")
def test_an_index_out_of_bounds_in_a_helper_reaches_python():
    with pytest.raises(IndexError):
        twice_the_sum(np.arange(5), 6)
