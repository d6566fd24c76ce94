"""The worker process. Its job comes by standard input, whose end means stop. Messages go to standard output."""

import gc
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from engine._background.keeping import keeping
from engine._background.messages import (
    OUT_OF_MEMORY,
    Answered,
    Began,
    Finished,
    Improved,
    Job,
    Message,
    Ready,
    Stepped,
)
from engine._background.packing import Packer
from engine._garbage import collect_seldom, not_collecting
from engine._hosting import WORKER_MEGABYTES, is_hosted
from engine._kernel.warm_up import warm_up
from engine._questions.watch import Watch
from engine._solving import solve_request

_RESERVED_PER_USED = 2
"""Threads and libraries reserve far more memory than they touch."""


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl+C ends the server, and that ends the input.
    orders, channel = _private_streams()
    collect_seldom()
    with not_collecting():
        job: Job = pickle.load(orders)
    packer, lock = Packer(job), threading.Lock()

    def send(message: Message) -> None:
        pickled = pickle.dumps(packer.pack(message))
        with lock:
            try:
                channel.write(pickled)
                channel.flush()
            except OSError:  # The server is gone.
                os._exit(1)

    stop = threading.Event()
    threading.Thread(target=_await_end, args=(orders.fileno(), stop), daemon=True).start()
    warm_up(job.kernel)
    gc.freeze()  # Each search for garbage among numba's objects and the plant's would hold up a stop.
    if is_hosted():
        _give_way()
    send(Ready())
    _work(job, stop, send)


def _work(job: Job, stop: threading.Event, send: Callable[[Message], None]) -> None:
    if job.question:
        send(Answered(job.question(Watch(stop, lambda done, total: send(Stepped(done, total))))))
    for plant, request in job.runs:
        if job.finish_all or not stop.is_set():
            send(Began(request))
            with keeping(send, stop) as keep:
                result = solve_request(plant, request, stop, lambda values: send(Improved(values)), keep)
            send(Finished(result))


def _private_streams() -> tuple[BinaryIO, BinaryIO]:
    """What a library prints must not land among the messages, and on Windows a read of its input blocks its loading."""
    orders, channel = os.dup(sys.stdin.fileno()), os.dup(sys.stdout.fileno())
    os.dup2(os.open(os.devnull, os.O_RDONLY), sys.stdin.fileno())
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    return os.fdopen(orders, "rb", closefd=False), os.fdopen(channel, "wb")


def _await_end(orders: int, stop: threading.Event) -> None:
    with suppress(OSError):
        os.read(orders, 1)
    gc.disable()  # The process is about to end, and someone is waiting for it.
    stop.set()


def _give_way() -> None:
    """The server watches this process's memory. These limits catch what grows faster than it looks."""
    if sys.platform == "linux":
        import resource

        most = _RESERVED_PER_USED * WORKER_MEGABYTES.most * 2**20
        with suppress(ValueError):  # The host's own limit is lower.
            resource.setrlimit(resource.RLIMIT_DATA, (most, most))
        with suppress(OSError):
            Path("/proc/self/oom_score_adj").write_bytes(b"1000")  # If the system has to end one, then this one.


if __name__ == "__main__":
    status = 0
    try:
        main()
    except MemoryError:
        status = OUT_OF_MEMORY
    os._exit(status)  # Tidying up takes long, and the next run is waiting.
