import subprocess
import sys
import threading

from engine import _cache
from engine._cache import KernelPart, is_compiled
from engine._kernel import warm_up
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
