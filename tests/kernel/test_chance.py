from concurrent.futures import ThreadPoolExecutor

import numba
import numpy as np

from engine._kernel.chance import seed_thread, uniform


@numba.njit
def draws(count):
    return np.array([uniform() for _ in range(count)])


def seeded_draws(seed, count=100):
    seed_thread(seed)
    return draws(count).tolist()


def test_a_seed_repeats_its_draws_and_shares_none_with_the_next_seed():
    assert seeded_draws(1) == seeded_draws(1)
    assert not set(seeded_draws(1)) & set(seeded_draws(2))


def test_another_thread_leaves_the_draws_of_this_one_alone():
    alone, first_half = seeded_draws(1), seeded_draws(1, 50)
    with ThreadPoolExecutor(1) as pool:
        pool.submit(seeded_draws, 2).result()
    assert first_half + draws(50).tolist() == alone


def test_pairs_of_draws_fill_the_unit_square_evenly():
    first, second = np.reshape(seeded_draws(1, 200_000), (-1, 2)).T
    counts = np.histogram2d(first, second, bins=10, range=[[0, 1], [0, 1]])[0]
    assert counts.sum() == 100_000
    # The 0.1% tails of chi-square with 99 degrees of freedom.
    assert 61 < ((counts - 1000) ** 2 / 1000).sum() < 149
