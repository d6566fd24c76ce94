"""Starting runs for a workspace, and taking in what they found."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, TypeVar

import streamlit as st

from engine._analysis.comparison import with_best_bounds
from engine._analysis.result import Planned, Unplanned
from engine._analysis.variants import with_shared_plans
from engine._background.messages import Job
from engine._background.run import BackgroundRun
from engine._bundled import Sample
from engine._cache import is_compiled
from engine._language import say
from engine._methods import PLANT_PRACTICE
from engine._model.plant import Plant
from engine._questions.watch import Watch
from engine._solving import Request, kernel_for, objection
from engine._tables.table import Book
from ui.desk import Desk, Purpose
from ui.hosting import attend, current_visitor
from ui.text import literal
from ui.workspace import Workspace

_FIRST_PLAN_SECONDS = 2.0
_MOST_INTERPRETED_OPTIONS = 1500

# Shared by all visitors, so that a sample is planned once per server.
_sample_results: dict[Sample, list[Planned | Unplanned]] = {}

_Answer = TypeVar("_Answer")


class _VisitorsRun(BackgroundRun):
    def __init__(self, job: Job, interpreted: bool = False) -> None:
        super().__init__(job, interpreted, current_visitor())

    def wait(self, seconds: float) -> None:
        """Not while it is in the queue: then the screen has a position to show."""
        if not self.position:
            super().wait(seconds)


class QuestionRun(_VisitorsRun):
    def __init__(self, job: Job, activity: str, then: Callable[[Any], None]) -> None:
        super().__init__(job)
        self.activity, self.then = activity, then


def ask(
    workspace: Workspace, activity: str, question: Callable[[Watch], _Answer], then: Callable[[_Answer], None]
) -> None:
    """`question` is pickled for the worker. `then` takes its answer, unless the plan or the data has changed since."""
    if workspace.run:
        workspace.run.cancel()
    book, result = workspace.desk.book, workspace.desk.result

    def if_still_wanted(answer: _Answer) -> None:
        if workspace.desk.book is book and workspace.desk.result is result:
            then(answer)
        else:
            workspace.desk.failure = say("The data changed while this was worked out. Please ask again.")

    job = Job(workspace.desk.plant, (), finish_all=False, question=question)
    workspace.run, workspace.purpose = QuestionRun(job, activity, if_still_wanted), Purpose.QUESTION
    workspace.desk.failure = ""


def ask_and_keep(workspace: Workspace, name: str, activity: str, question: Callable[[Watch], object]) -> None:
    """For `Desk.answer_to`."""
    result = workspace.desk.result
    assert result
    ask(workspace, activity, question, lambda answer: workspace.desk.answers.update({name: (result, answer)}))


def change(
    workspace: Workspace, what: str, result: Planned | Unplanned, book: Book, practice: Planned | None = None
) -> None:
    """Takes a plan together with the data that it is for, as one step to undo."""
    if isinstance(result, Unplanned):
        workspace.desk.failure = result.reason
        return
    workspace.desk.take(what, result, book, practice)
    _show_tables(workspace)


def put_on_desk(workspace: Workspace, desk: Desk) -> None:
    if workspace.run:
        workspace.run.cancel()
    workspace.desk, workspace.run = desk, None
    _show_tables(workspace)


def _show_tables(workspace: Workspace) -> None:
    """A draft that is still being mended is not thrown away."""
    if not workspace.problems:
        workspace.discard_draft()


def start_first_plan(workspace: Workspace) -> None:
    """A short search; or a rule, which need not wait for the compiler."""
    desk = workspace.desk
    if shared := _shared_results(desk):
        _adopt_last(desk, shared, is_first_plan=True)
        return
    is_small = sum(len(operation.options) for operation in desk.plant.operations) <= _MOST_INTERPRETED_OPTIONS
    search = Request("auto", time_limit=_FIRST_PLAN_SECONDS)
    request = search if is_compiled(kernel_for([(desk.plant, search)])) else Request("edd")
    _start(workspace, Purpose.FIRST_PLAN, [request], interpreted=is_small and not is_compiled())


def _shared_results(desk: Desk) -> list[Planned | Unplanned]:
    """Only for the very same data, so that no slip elsewhere can show one visitor's plant to another."""
    results = _sample_results.get(desk.sample, []) if desk.sample else []
    return results if results and results[-1].plant == desk.plant else []


def is_due(workspace: Workspace) -> bool:
    """For `collect`: the run is over, or it waits to make a sample's plan that another visitor has made meanwhile."""
    run = workspace.run
    if run is None or run.is_over:
        return True
    return bool(run.position and workspace.purpose is Purpose.FIRST_PLAN and _shared_results(workspace.desk))


def start_plan(workspace: Workspace, request: Request) -> None:
    _start(workspace, Purpose.PLAN, [request])


def start_comparison(workspace: Workspace, requests: Sequence[Request]) -> None:
    _start(workspace, Purpose.COMPARISON, requests)


def start_variants(workspace: Workspace, plants: Sequence[Plant], request: Request) -> None:
    job = Job(workspace.desk.plant, (request,) * len(plants), finish_all=False, variants=tuple(plants))
    _start_job(workspace, Purpose.VARIANTS, job)


def _after_practice(requests: Sequence[Request]) -> tuple[Request, ...]:
    """Every plan is shown beside the plant's own practice, so every run makes that too."""
    others = (request for request in requests if request.method != PLANT_PRACTICE)
    return Request(PLANT_PRACTICE, requests[0].objective), *others


def _start(workspace: Workspace, purpose: Purpose, requests: Sequence[Request], interpreted: bool = False) -> None:
    desk, all_requests = workspace.desk, _after_practice(requests)
    if desk.result and (desk.plant.pins or desk.plant.history):
        # The present plan shows a way to keep the pins.
        all_requests = tuple(replace(request, previous=desk.result.plan) for request in all_requests)
    job = Job(desk.plant, all_requests, finish_all=purpose is not Purpose.COMPARISON)
    _start_job(workspace, purpose, job, interpreted)


def _start_job(workspace: Workspace, purpose: Purpose, job: Job, interpreted: bool = False) -> None:
    if workspace.run:
        workspace.run.cancel()
    reason = next(filter(None, (objection(plant, request) for plant, request in job.runs)), "")
    workspace.run = None if reason else _VisitorsRun(job, interpreted)
    workspace.purpose, workspace.desk.failure = purpose, reason


def collect(workspace: Workspace) -> None:
    run, desk = workspace.run, workspace.desk
    for under_way in (run, workspace.experiment):
        if under_way:
            attend(under_way.visitor)
    if run is None or not is_due(workspace):
        return
    workspace.run = None
    if not run.is_over:
        run.cancel()
        start_first_plan(workspace)
        return
    _tell_how_it_ended(run, desk)
    if isinstance(run, QuestionRun):
        if run.answer is not None:
            run.then(run.answer)
    elif workspace.purpose is Purpose.COMPARISON:
        desk.comparison = with_best_bounds(run.results) or desk.comparison
    elif workspace.purpose is Purpose.VARIANTS:
        if run.results:
            desk.variants, desk.varied_plant = with_shared_plans(run.results), run.job.plant
    elif not desk.failure:
        is_first_plan = workspace.purpose is Purpose.FIRST_PLAN
        _adopt_last(desk, run.results, is_first_plan)
        is_whole = run.results[-1].method == "auto" and not (run.is_stopped or run.trouble)
        if is_first_plan and is_whole and desk.sample:
            _sample_results[desk.sample] = run.results


def _tell_how_it_ended(run: BackgroundRun, desk: Desk) -> None:
    needed = len(run.job.requests) if run.job.finish_all else 1
    if run.answer is None and len(run.results) < needed:
        desk.failure = run.trouble or say("The run was stopped before it had a plan.")
    elif run.trouble and (run.answer is not None or isinstance(run.results[-1], Planned) or not run.job.finish_all):
        text = say("{cause} What it had found until then is kept.", cause=run.trouble)
        st.toast(literal(text), icon=":material/warning:", duration="infinite")


def _adopt_last(desk: Desk, results: Sequence[Planned | Unplanned], is_first_plan: bool) -> None:
    if isinstance(results[-1], Planned):
        adopt(desk, results[-1], results[0], can_be_undone=not is_first_plan)
        desk.is_first_plan = is_first_plan
    else:
        desk.failure = results[-1].reason


def adopt(desk: Desk, result: Planned, practice: Planned | Unplanned, can_be_undone: bool = True) -> None:
    what = say("New plan") if can_be_undone and desk.result else ""
    desk.take(what, result, practice=practice if isinstance(practice, Planned) else None)
