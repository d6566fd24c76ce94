"""A job that waits for its turn and then goes on in a worker process, and what it has reported so far."""

import threading
from dataclasses import replace
from math import inf
from time import monotonic

from engine._analysis.result import Attempt, Planned, Status, Unplanned
from engine._background.messages import (
    OUT_OF_MEMORY,
    Answered,
    Began,
    Finished,
    Improved,
    Job,
    Kept,
    Message,
    Ready,
    Stepped,
)
from engine._background.packing import unpack_plan
from engine._background.processes import is_compiling
from engine._background.turns import QUEUE, Turn, Visitor
from engine._background.worker_process import WorkerProcess
from engine._cache import is_compiled
from engine._hosting import JOB_SECONDS, WORKER_MEGABYTES, is_hosted
from engine._language import language, say, speak
from engine._solving import Request, accept, checked

_LOOK_SECONDS = 0.05
_QUEUE_LOOK_SECONDS = 0.5
_SECONDS_FOR_FIRST_PLAN = 0.8
"""After a stop. A small plant gets its plan in that time, or the reason why there is none."""
_SECONDS_WORTH_KEEPING = 5.0
"""Some published methods have no whole plan until they end."""
_SECONDS_TO_STOP = 10.0
"""On a shared server. Some solvers do not listen."""


class BackgroundRun:
    def __init__(self, job: Job, interpreted: bool = False, visitor: Visitor | None = None) -> None:
        """`interpreted` does without compilation: far too slow for a search, but a rule on a small plant is instant."""
        for plant, request in job.runs:
            accept(plant, request)
        self.job, self.visitor = job, visitor or Visitor()
        self.results: list[Planned | Unplanned] = []
        self.cut_short: set[int] = set()
        """The results whose worker died. Each is its best plan so far, if it had one."""
        self.request: Request | None = None
        """The one being worked on; None while the worker starts or compiles."""
        self.best_values: tuple[float, ...] = ()
        self.step: Stepped | None = None
        self.answer: object = None
        """Both are for a question."""
        self.is_stopped = False
        self.trouble = ""
        """Why the job, or a part of it, ended before its time without being asked to."""
        self._interpreted, self._is_cancelled, self._began = interpreted, False, monotonic()
        self._is_ready = self._is_on_request = False
        self._working_since: float | None = None
        self._cancel_at = inf
        self._kept = b""
        self._worker: WorkerProcess | None = None
        self._turn = Turn(self.visitor, lambda: not (is_compiling() and self.waits_for_compiler))
        if not QUEUE.join(self._turn):
            self.trouble = say("Too many people are planning on this server. Please try again in a few minutes.")
            self.cancel()
        self._conductor = threading.Thread(target=self._conduct, args=(language(),), daemon=True)
        self._conductor.start()

    @property
    def is_over(self) -> bool:
        return not self._conductor.is_alive()

    @property
    def position(self) -> int:
        """In the queue, from 1; 0 if it does not wait."""
        return QUEUE.position(self._turn)

    @property
    def waits_for_compiler(self) -> bool:
        return not self._is_ready and not self._interpreted and not is_compiled(self.job.kernel)

    @property
    def seconds_on_request(self) -> float:
        return monotonic() - self._began if self.request or self.step else 0.0

    @property
    def seconds_worked(self) -> float:
        return 0.0 if self._working_since is None else monotonic() - self._working_since

    def wait(self, seconds: float) -> None:
        self._conductor.join(seconds)

    def stop(self) -> None:
        """The worker hands in its best plan so far. If it has none yet, it is not waited for long."""
        if not (self.is_stopped or self._has_something_to_keep):
            self._cancel_at = monotonic() + _SECONDS_FOR_FIRST_PLAN
        self.is_stopped = True
        if self.position or self.waits_for_compiler:
            self.cancel()
        elif self._worker:
            self._worker.ask_to_stop()

    @property
    def _has_something_to_keep(self) -> bool:
        if self.job.question:
            return self._is_ready
        is_far_on = self.seconds_on_request > _SECONDS_WORTH_KEEPING and self.job.is_worth_keeping(len(self.results))
        return is_far_on or bool(self.best_values)

    def cancel(self) -> None:
        """Ends the worker at once, and wants nothing more from it."""
        self._is_cancelled = True
        if self._worker:
            self._worker.kill()
        QUEUE.leave(self._turn)
        self._turn.has_come.set()

    def _conduct(self, spoken: str) -> None:
        speak(spoken)
        try:
            while not self._turn.has_come.wait(_QUEUE_LOOK_SECONDS):
                self._stop_if_due()
                QUEUE.advance()
            goes_on = True
            while goes_on and not self._is_cancelled:
                goes_on = self._use_a_worker()
        except OSError:  # No memory, or no more processes.
            self.trouble = say("The planner could not be started. Please try again.")
        finally:
            QUEUE.leave(self._turn)

    def _use_a_worker(self) -> bool:
        """True if it died on one request, and another worker is to do the rest."""
        self._is_ready = False
        self._worker = worker = WorkerProcess(self.job.after(len(self.results)), self._interpreted, self._take)
        cause = self._watch(worker)
        if worker.status == 0 or self._is_cancelled:
            return False
        if worker.status == OUT_OF_MEMORY:
            cause = _out_of_memory()
        self.trouble = cause or say("The planner stopped unexpectedly, perhaps for lack of memory.")
        if not self._is_on_request:
            return False
        self._rescue()
        return len(self.results) < len(self.job.requests) and not self.is_stopped

    def _watch(self, worker: WorkerProcess) -> str:
        """Until it ends. Says why, if it had to be ended."""
        cause, unstopped = "", monotonic()
        while not worker.ends_within(_LOOK_SECONDS):
            self._stop_if_due()
            if self.is_stopped:
                worker.ask_to_stop()
            else:
                unstopped = monotonic()
            if monotonic() > self._cancel_at:
                self.cancel()
            if is_hosted() and not cause:
                if self._is_ready and WORKER_MEGABYTES.is_exceeded_by(worker.megabytes):
                    cause = _out_of_memory()
                elif monotonic() - unstopped > _SECONDS_TO_STOP:
                    cause = self.trouble or say("The planner did not stop when it was asked to, and was ended.")
            if cause or self._is_cancelled:
                worker.kill()
        return cause

    def _stop_if_due(self) -> None:
        if self.is_stopped:
            return
        if self.visitor.has_left():
            self.trouble = say("The run was stopped, because your browser was no longer connected.")
            self.stop()
        elif JOB_SECONDS.is_exceeded_by(self.seconds_worked):
            most = JOB_SECONDS.most
            self.trouble = say("The run was stopped after {most} seconds, the most on this server.", most=most)
            self.stop()

    def _rescue(self) -> None:
        plant, request = self.job.runs[len(self.results)]
        attempt = plant, request.method, accept(plant, request)[1], self.seconds_on_request
        result = checked(Attempt(*attempt), plant, unpack_plan(self._kept)) if self._kept else None
        if isinstance(result, Planned):
            result = replace(result, note=say("{cause} This is its best plan until then.", cause=self.trouble))
        else:
            result = Unplanned(*attempt, Status.NO_PLAN, self.trouble)
        self.cut_short.add(len(self.results))
        self._take(Finished(result))

    def _take(self, message: Message) -> None:
        match message:
            case Ready():
                self._is_ready, self._working_since = True, self._working_since or monotonic()
            case Began(request):
                self.best_values, self._began, self.request, self._is_on_request = (), monotonic(), request, True
            case Improved(values) if self.job.is_worth_keeping(len(self.results)):
                self.best_values = values
            case Kept(plan):
                self._kept = plan
            case Stepped():
                self.step, self._began = message, monotonic()
            case Answered(answer):
                self.answer = answer
            case Finished(result):
                self._kept, self._is_on_request = b"", False
                self.results.append(result)


def _out_of_memory() -> str:
    return say("The planner ran out of memory.")
