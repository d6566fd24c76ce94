"""One worker, as the server sees it."""

import pickle
import sys
import threading
from collections.abc import Callable
from contextlib import suppress

import psutil

from engine._background.messages import Job, Message
from engine._background.packing import Packer
from engine._background.processes import start_module
from engine._hosting import is_hosted

_LOW_PRIORITY = 19


class WorkerProcess:
    def __init__(self, job: Job, interpreted: bool, take: Callable[[Message], None]) -> None:
        """The job goes through a pipe, so that nobody's data lies on the disk."""
        self._process = start_module("engine._background.worker", interpreted)
        self._has_job = threading.Event()
        if is_hosted():
            self._let_screens_go_first()
        self._listener = threading.Thread(target=self._talk, args=(job, take), daemon=True)
        self._listener.start()

    @property
    def pid(self) -> int:
        return self._process.pid

    @property
    def status(self) -> int | None:
        return self._process.returncode

    @property
    def megabytes(self) -> float:
        """On Windows the process may be a launcher, with the worker as its child."""
        try:
            own = psutil.Process(self.pid)
            family = [own, *(own.children() if sys.platform == "win32" else ())]
            return float(sum(one.memory_info().rss for one in family)) / 2**20
        except psutil.Error:  # It has just ended.
            return 0.0

    def ends_within(self, seconds: float) -> bool:
        self._listener.join(seconds)
        return not self._listener.is_alive()

    def ask_to_stop(self) -> None:
        """Has no effect until the worker has read its job, so ask again."""
        if self._has_job.is_set() and self._process.stdin:
            with suppress(OSError):
                self._process.stdin.close()

    def kill(self) -> None:
        self._process.kill()

    def _let_screens_go_first(self) -> None:
        with suppress(psutil.Error):
            psutil.Process(self.pid).nice(getattr(psutil, "IDLE_PRIORITY_CLASS", _LOW_PRIORITY))

    def _talk(self, job: Job, take: Callable[[Message], None]) -> None:
        # Each of these errors means that the worker is dead, which its status tells.
        with suppress(OSError), self._process as process, suppress(EOFError, pickle.UnpicklingError):
            assert process.stdin and process.stdout
            pickle.dump(job, process.stdin)  # In pieces, so the worker reads on while this end writes.
            process.stdin.flush()
            self._has_job.set()
            packer = Packer(job)
            while True:
                take(packer.unpack(pickle.load(process.stdout)))
