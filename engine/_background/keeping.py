"""A worker sends its best plan now and then, so that the plan outlives a crash."""

import threading
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import thread_time

from engine._background.messages import Kept, Message
from engine._background.packing import pack_plan
from engine._methods.base import PlanMaker

_LEAST_PAUSE = 0.2
_PAUSE_PER_WORK = 50
"""So it takes a fiftieth of one core at most, however large the plant."""


@contextmanager
def keeping(send: Callable[[Message], None], stop: threading.Event) -> Iterator[Callable[[PlanMaker], None]]:
    """Not after a stop: the result is then on its way, and would have to wait."""
    newest, is_over = deque[PlanMaker](maxlen=1), threading.Event()

    def send_now_and_then() -> None:
        spent = 0.0
        while not is_over.wait(max(_LEAST_PAUSE, _PAUSE_PER_WORK * spent)):
            began = thread_time()
            if newest and not stop.is_set():
                send(Kept(pack_plan(newest.pop()())))
            spent = thread_time() - began

    sender = threading.Thread(target=send_now_and_then, daemon=True)
    sender.start()
    try:
        yield newest.append
    finally:
        is_over.set()
        sender.join()
