import threading

from engine import _cache
from engine._cache import KernelPart, is_compiled
from engine._kernel import warm_up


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
