"""How the kernel is compiled.

Compiled code allocates nothing, so it runs without numba's reference counts (`_nrt=False`), which would cost more
than the work itself. numba 0.68 cannot type `:=` in a condition.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

from engine._cache import kernel_folder

_Function = TypeVar("_Function", bound=Callable[..., Any])
_OPTIONS = {"_nrt": False, "error_model": "numpy"}


def entry(function: _Function) -> _Function:
    """Called from Python: compiled once, cached on disk, and free to run in many threads."""
    usual_folder = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(kernel_folder())
    try:
        return cast(_Function, numba.njit(cache=True, nogil=True, **_OPTIONS)(function))
    finally:
        numba.config.CACHE_DIR = usual_folder


def compiled(function: _Function) -> _Function:
    """Compiled into the entries that call it; plain Python when called from Python."""
    # Unless told, numba would inline it wherever the caller is inlined.
    return cast(_Function, register_jitable(no_cfunc_wrapper=True, forceinline=False, **_OPTIONS)(function))


def inlined(function: _Function) -> _Function:
    """As `compiled`, for what runs once per operation. Each copy adds to the time that compiling takes."""
    return cast(_Function, register_jitable(no_cfunc_wrapper=True, forceinline=True, **_OPTIONS)(function))
