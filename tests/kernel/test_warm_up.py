import subprocess
import sys
import threading
from dataclasses import replace

import pytest

from engine import _cache
from engine._cache import KernelPart, is_compiled
from engine._kernel import warm_up
from engine._model.plan import key
from engine._model.plant import Pin
from engine._solving import Request, kernel_for
from tests.helpers import ROOT


def test_a_part_does_not_wait_while_another_is_compiled(monkeypatch, tmp_path):
    other = threading.Thread(target=warm_up._warm_up.__wrapped__, args=[KernelPart.STUDIES])
    done_meanwhile = []

    def compile_slowly():
        other.start()
        other.join(timeout=30)
        done_meanwhile.append(is_compiled([KernelPart.STUDIES]))

    for module in (_cache, warm_up):
        monkeypatch.setattr(module, "kernel_folder", lambda: tmp_path)
    monkeypatch.setattr(warm_up, "_call_board", compile_slowly)
    monkeypatch.setattr(warm_up, "_call_studies", lambda: None)
    warm_up._warm_up.__wrapped__(KernelPart.BOARD)
    other.join()
    assert done_meanwhile == [True]


def test_compiled_code_is_loaded_and_run_without_the_compiler():
    warm_up.warm_up()
    program = "import sys; from engine._kernel.warm_up import warm_up; warm_up(); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", program], cwd=ROOT, text=True).split()
    assert "numba" in modules
    assert not {"numba.np.arraymath", "scipy.linalg"} & set(modules)


_ENTRIES_LOADED_WHILE_SOLVING = """
import sys
from pathlib import Path
from engine._kernel import jit, warm_up
from engine._solving import Request, kernel_for, solve_request
from engine._tables.sources import read_path
from engine._tables.validation import build_plant

plant, request = build_plant(read_path(Path(sys.argv[1]))), Request(sys.argv[2], time_limit=0.5)
warm_up.warm_up(kernel_for([(plant, request)]))
load = jit._QuickCache.load_overload
jit._QuickCache.load_overload = lambda cache, *call: print(cache) or load(cache, *call)
print(solve_request(plant, request).method)
"""


@pytest.mark.parametrize(
    ("name", "method"),
    [
        ("every-rule", "atc"),
        ("every-rule", "search"),
        ("capital-goods-large", "search"),
        ("toothpaste", "swap-move"),
        ("every-rule", "frog-leaping"),
    ],
)
def test_a_method_needs_no_compiled_code_beyond_the_parts_that_it_waits_for(name, method):
    warm_up.warm_up()
    command = [sys.executable, "-c", _ENTRIES_LOADED_WHILE_SOLVING, f"sample_data/{name}", method]
    assert subprocess.check_output(command, cwd=ROOT, text=True).splitlines() == [method]


def test_a_rule_waits_for_the_search_only_where_it_may_need_it(fasteners):
    first = fasteners.operations[0]
    pinned = replace(fasteners, pins={key(first): Pin(first.options[0].machine, 3600)})
    assert kernel_for([(fasteners, Request("edd"))]) == [KernelPart.CORE]
    assert kernel_for([(pinned, Request("edd"))]) == [KernelPart.CORE, KernelPart.SEARCH]
