import os

import pytest

# Compiled code checks no index by default, so a slip would corrupt memory silently instead of failing a test.
os.environ.setdefault("NUMBA_BOUNDSCHECK", "1")


@pytest.fixture(scope="session")
def fasteners():
    from tests.helpers import FASTENERS, load

    return load(FASTENERS)


@pytest.fixture(scope="session")
def problem_1():
    from tests.helpers import PROBLEM_1, load

    return load(PROBLEM_1)
