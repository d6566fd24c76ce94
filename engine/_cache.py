"""Where compiled code is kept. Imports no numba, so that the dashboard can ask whether it is there."""

import hashlib
import os
import sys
import tempfile
from collections.abc import Iterable
from enum import StrEnum
from functools import cache
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_path

CACHE_VARIABLE = "SHIFTWRIGHT_CACHE"
INTERPRET_VARIABLE = "NUMBA_DISABLE_JIT"


class KernelPart(StrEnum):
    """Compiled one after the other, so that a run waits only for what it needs."""

    CORE = "core"
    """Enough for the dispatching rules."""
    SEARCH = "search"
    BOARD = "board"
    NETWORK = "network"
    STUDIES = "studies"


@cache
def kernel_folder() -> Path:
    """A folder of its own for each state of the kernel: numba misses a change to a function in another file."""
    options = f"{os.environ.get('NUMBA_BOUNDSCHECK')}{os.environ.get('NUMBA_CPU_NAME', '')}"
    digest = hashlib.sha256(f"{sys.version} {version('numba')} {options}".encode())
    for source in sorted((Path(__file__).parent / "_kernel").rglob("*.py")):
        # numba also starts afresh when a file moves or is touched, and `is_compiled` has to agree with it.
        digest.update(os.fsencode(f"{source.resolve()} {source.stat().st_mtime}") + source.read_bytes())
    folder = cache_folder() / digest.hexdigest()[:16]
    folder.mkdir(parents=True, exist_ok=True)
    return folder


@cache
def cache_folder() -> Path:
    folder = Path(os.environ.get(CACHE_VARIABLE) or user_cache_path("shiftwright", appauthor=False))
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        # Some hosts have no writable home. The variable hands the same folder to worker processes.
        os.environ[CACHE_VARIABLE] = tempfile.mkdtemp(prefix="shiftwright-")
        return Path(os.environ[CACHE_VARIABLE])
    return folder


def is_compiled(parts: Iterable[KernelPart] = (KernelPart.CORE,)) -> bool:
    return all((kernel_folder() / part).exists() for part in parts)


def mark_compiled(part: KernelPart) -> None:
    # A host may wipe its disk at any time.
    kernel_folder().mkdir(parents=True, exist_ok=True)
    (kernel_folder() / part).touch()
