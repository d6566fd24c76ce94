"""Starting the engine's own modules as processes, the one-time compilation among them."""

import os
import subprocess
import sys
import threading
from pathlib import Path

from engine._cache import INTERPRET_VARIABLE, KernelPart, is_compiled, kernel_folder
from engine._hosting import HOSTED_VARIABLE, is_hosted
from engine._language import LANGUAGE_VARIABLE, language

_lock = threading.Lock()
_compiler: subprocess.Popen[bytes] | None = None


def start_module(module: str, interpreted: bool = False) -> subprocess.Popen[bytes]:
    """Not `multiprocessing`: its children would run the dashboard's app.py again."""
    kernel_folder()  # Settles the cache folder, which the child inherits.
    paths = [str(Path(__file__).resolve().parents[2]), os.environ.get("PYTHONPATH", "")]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, paths)), LANGUAGE_VARIABLE: language()}
    if interpreted:
        environment[INTERPRET_VARIABLE] = "1"
    if is_hosted():
        environment |= {HOSTED_VARIABLE: "1", "OPENBLAS_NUM_THREADS": "1"}  # Each thread would reserve memory.
    command = [sys.executable, "-P", "-m", module]
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, env=environment)


def compile_in_background() -> None:
    """Starts the compilation, at most once for this process."""
    global _compiler
    with _lock:
        if _compiler is None and not is_compiled(KernelPart):
            _compiler = start_module("engine._kernel.warm_up")


def is_compiling() -> bool:
    """The parts that most runs need."""
    return _compiler is not None and _compiler.poll() is None and not is_compiled((KernelPart.CORE, KernelPart.SEARCH))
