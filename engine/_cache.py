"""Where compiled code is kept. Imports no numba, so that the dashboard can ask whether it is there."""

import hashlib
import os
import sys
import tempfile
from functools import cache
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_path

CACHE_VARIABLE = "SHIFTWRIGHT_CACHE"
INTERPRET_VARIABLE = "NUMBA_DISABLE_JIT"


@cache
def kernel_folder() -> Path:
    """A folder of its own for each state of the kernel: numba misses a change to a function in another file."""
    digest = hashlib.sha256(f"{sys.version} {version('numba')} {os.environ.get('NUMBA_BOUNDSCHECK')}".encode())
    for source in sorted((Path(__file__).parent / "_kernel").glob("*.py")):
        # numba also starts afresh when a file moves or is touched, and `is_compiled` has to agree with it.
        digest.update(f"{source.resolve()} {source.stat().st_mtime}".encode() + source.read_bytes())
    name = digest.hexdigest()[:16]
    folder = Path(os.environ.get(CACHE_VARIABLE) or user_cache_path("shiftwright", appauthor=False)) / name
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        # Some hosts have no writable home. The variable hands the same folder to worker processes.
        os.environ[CACHE_VARIABLE] = tempfile.mkdtemp(prefix="shiftwright-")
        folder = Path(os.environ[CACHE_VARIABLE]) / name
        folder.mkdir()
    return folder


def is_compiled() -> bool:
    return (kernel_folder() / "complete").exists()


def mark_compiled() -> None:
    # A host may wipe its disk at any time.
    kernel_folder().mkdir(parents=True, exist_ok=True)
    (kernel_folder() / "complete").touch()
