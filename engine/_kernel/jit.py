"""How the kernel is compiled.

Compiled code allocates nothing, so it runs without numba's reference counts (`_nrt=False`), which would cost more
than the work itself. numba 0.68 cannot type `:=` in a condition.
"""

from collections.abc import Callable
from copy import copy
from typing import Any, TypeVar, cast

import numba
from numba.core.caching import FunctionCache
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler, Flags
from numba.core.runtime import rtsys
from numba.core.targetconfig import ConfigStack
from numba.core.typing.templates import infer, infer_global, make_overload_template

from engine._cache import kernel_folder

_Function = TypeVar("_Function", bound=Callable[..., Any])
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def entry(function: _Function) -> _Function:
    """Called from Python: compiled once, cached on disk, and free to run in many threads."""
    usual_folder = numba.config.CACHE_DIR
    numba.config.CACHE_DIR = str(kernel_folder())
    try:
        dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
        if dispatcher is not function:  # It is with `NUMBA_DISABLE_JIT`.
            dispatcher._cache = _QuickCache(function)
        return cast(_Function, dispatcher)
    finally:
        numba.config.CACHE_DIR = usual_folder


class _QuickCache(FunctionCache):  # type: ignore[misc]
    """numba's own readies the whole compiler and imports SciPy, a third of a short run. Loading needs neither."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        rtsys.initialize(context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(signature, context)


def compiled(function: _Function) -> _Function:
    """Compiled into the entries that call it; plain Python when called from Python."""
    return _helper(function, is_inlined=False)


def inlined(function: _Function) -> _Function:
    """As `compiled`, for what runs once per operation. Each copy adds to the time that compiling takes."""
    return _helper(function, is_inlined=True)


def _helper(function: _Function, is_inlined: bool) -> _Function:
    """In place of numba's `register_jitable`, which compiles a helper anew for each kind of caller."""
    options = {**_OPTIONS, "no_cpython_wrapper": True, "forceinline": is_inlined, "pipeline_class": _HelperCompiler}
    usual: Any = make_overload_template(function, lambda *_, **__: function, options, strict=False, inline="never")

    class ForAnyCaller(usual):  # type: ignore[misc]
        def _get_impl(self, *call: Any) -> Any:
            with ConfigStack().enter(Flags()):
                return super()._get_impl(*call)

    infer_global(function, numba.types.Function(infer(ForAnyCaller)))
    return function


class _HelperCompiler(Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Callable[..., Any]) -> Any:
        generator = copy(self.state.targetctx.codegen())
        generator.set_env = lambda *_: None  # It would write into machine code, and a helper has none.
        self.state.library = _HelperCode(generator, function.__qualname__)
        return super().compile_extra(function)


class _HelperCode(JITCodeLibrary):  # type: ignore[misc]
    """Only ever linked into entries, which optimise it and make the machine code.

    numba would do both for each helper too, with all that it calls, and take two thirds longer to compile.
    """

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True
