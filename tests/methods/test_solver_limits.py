"""CP-SAT cannot be interrupted while it loads a model, so it must not begin what it has no time for."""

import threading

import pytest

from engine._kernel.arrays import MAKESPAN
from engine._methods.cp_sat import constraints, solver
from engine._methods.cp_sat.variables import make_variables
from engine._methods.exact import OutOfTimeError
from tests.methods.test_pusher import incumbent_of

SECONDS = 1000


@pytest.fixture
def incumbent():
    return incumbent_of("fastener-problem-1", "makespan", threading.Event(), SECONDS)


@pytest.fixture
def steps(monkeypatch):
    """What the solver gets as far as."""
    steps = []
    monkeypatch.setattr(solver, "make_variables", lambda *given: steps.append("model") or make_variables(*given))
    monkeypatch.setattr(solver.cp_model.CpSolver, "solve", lambda *_: steps.append("solve") or solver.cp_model.UNKNOWN)
    return steps


def improve(incumbent):
    solver.Solver(incumbent).improve(MAKESPAN, SECONDS, aim_at_proof=False)


@pytest.mark.parametrize(("share", "taken"), [(0.5, []), (2, ["model", "solve", "solve"])])
def test_the_operations_of_a_plain_shop_count_in_the_size_of_its_model(monkeypatch, incumbent, steps, share, taken):
    options = len(incumbent.shop.options.machine)
    monkeypatch.setattr(solver, "_LARGEST_SIZE_PER_SECOND", share * options / SECONDS)
    improve(incumbent)
    assert steps == taken


def test_the_solver_leaves_the_time_for_handing_in(incumbent, steps):
    incumbent.seconds_to_offer = SECONDS
    improve(incumbent)
    assert steps == []


def test_a_stop_while_hints_are_written_loads_no_model(monkeypatch, incumbent, steps):
    def hint_and_stop(*_):
        steps.append("hint")
        incumbent.task.stop.set()

    monkeypatch.setattr(solver.cp_model.CpModel, "add_hint", hint_and_stop)
    improve(incumbent)
    assert steps == ["model", "hint"]


@pytest.mark.parametrize(
    "add", [constraints.one_machine_per_operation, constraints.steps_in_order, constraints.releases_and_ready_times]
)
def test_a_stop_ends_a_pass_over_the_operations(incumbent, add):
    variables = make_variables(incumbent.task, 0, 0)
    incumbent.task.stop.set()
    with pytest.raises(OutOfTimeError):
        add(variables)
