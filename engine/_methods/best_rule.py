"""The plan that a search starts from: the best of the rules that there is time for."""

from collections.abc import Callable
from functools import partial
from itertools import product
from time import monotonic
from typing import NamedTuple

from engine._kernel.arrays import LATE_ORDERS, MAKESPAN, OVERRUN, Ints
from engine._kernel.decisions import Decisions, copy_decisions
from engine._kernel.giving_up import only_while
from engine._kernel.goals import is_better
from engine._kernel.overtime import allow_all_overtime
from engine._kernel.shop import Shop, is_graph
from engine._kernel.solution import timed
from engine._methods.balancing import by_time_lost, on_balanced_machines
from engine._methods.base import Task
from engine._methods.following import offer_previous
from engine._methods.incumbent import Incumbent
from engine._methods.rules import PRIORITIES, by_due_date_sequence, by_priority, in_batches, in_waves
from engine._methods.triage import PACES, triage
from engine._methods.tuning import Tuner
from engine._model.plant import Feature

_Rule = Callable[[Shop], Decisions]

_SHARE_FOR_RULES = 0.1
_SHARE_FOR_TUNING = 0.3
_SECONDS_PAST_LIMIT = 0.3
"""For a rule that is under way. With a short limit it may be the only good one."""
_WAVE_SIZES = (4, 16, 8, 2)
_LEAST_OPERATIONS_TO_SIFT = 5_000
_FAR_BEHIND = 2.0


class _Rules(NamedTuple):
    first: _Rule
    likeliest: list[_Rule]
    """Worth their time on any plant."""
    others: list[_Rule]


def best_rule(task: Task) -> Incumbent:
    """Tries as many rules as a small share of the time allows, the likeliest first. Tuning has a share apart."""
    began, seconds = monotonic(), task.seconds_left
    incumbent = Incumbent(task, lambda shop: _rules_for(task, shop).first(shop))
    offer_previous(incumbent)
    _, likeliest, others = _rules_for(task, incumbent.shop)
    # Where there are changeovers, no rule is likelier to win than the tuned one.
    tunes_first, share = Feature.CHANGEOVERS in task.plant.features, _SHARE_FOR_TUNING * seconds
    apart = _seconds_of(_tune, incumbent, share) if tunes_first else 0.0
    _offer_practice(incumbent)
    _try_rules(incumbent, likeliest, task.deadline)
    apart += 0.0 if tunes_first else _seconds_of(_tune, incumbent, share)
    apart += _seconds_of(_give_orders_up, incumbent, share) if incumbent.shop.ranking[1] == LATE_ORDERS else 0.0
    _try_rules(incumbent, others, began + apart + _SHARE_FOR_RULES * seconds)
    return incumbent


def _offer_practice(incumbent: Incumbent) -> None:
    """Whatever the time limit, so that no plan is worse than the plant's own practice that it is shown beside."""
    stop = incumbent.task.stop
    with only_while(lambda: not stop.is_set()):
        if not stop.is_set() and _is_rival(incumbent, practice := by_due_date_sequence(incumbent.shop)):
            incumbent.offer(incumbent.finished(practice).decisions)


def _seconds_of(work: Callable[[Incumbent, float], None], incumbent: Incumbent, most_seconds: float) -> float:
    began = monotonic()
    with only_while(partial(_may_finish_rule, incumbent)):
        work(incumbent, began + most_seconds)
    return monotonic() - began


def _tune(incumbent: Incumbent, until: float, batch: Ints | None = None) -> None:
    if incumbent.task.plant.has_due_dates:
        Tuner(incumbent.shop, batch).tune(partial(_makes_record, incumbent), partial(_may_go_on, incumbent, until))


def _give_orders_up(incumbent: Incumbent, until: float) -> None:
    """Tries each pace, and tunes the rule for the best."""
    shop, in_hand, best = incumbent.shop, incumbent.best, None
    for pace in PACES:
        if _may_go_on(incumbent, until):
            batch = triage(shop, in_hand, pace)
            best = batch if _makes_record(incumbent, in_batches(shop, batch)) or best is None else best
    if best is not None:
        _tune(incumbent, until, best)


def _try_rules(incumbent: Incumbent, rules: list[_Rule], until: float) -> None:
    for rule in rules:
        if _may_go_on(incumbent, until):
            with only_while(partial(_may_finish_rule, incumbent)):
                _makes_record(incumbent, rule(incumbent.shop))


def _may_go_on(incumbent: Incumbent, until: float) -> bool:
    return monotonic() < until and incumbent.has_time and bool(incumbent.open_goals())


def _may_finish_rule(incumbent: Incumbent) -> bool:
    task = incumbent.task
    return not task.stop.is_set() and monotonic() + incumbent.seconds_to_finish < task.deadline + _SECONDS_PAST_LIMIT


def _makes_record(incumbent: Incumbent, decisions: Decisions) -> bool:
    to_beat = incumbent.best.timing.goals
    if _is_rival(incumbent, decisions):
        incumbent.offer(decisions)
    return is_better(incumbent.shop, incumbent.best.timing.goals, to_beat)


def _rules_for(task: Task, shop: Shop) -> _Rules:
    goes_by_due_dates = task.plant.has_due_dates and shop.ranking[1] != MAKESPAN
    sizes = _WAVE_SIZES if task.plant.has_due_dates and not is_graph(shop) else ()
    waves: list[_Rule] = [partial(in_waves, operations_per_machine=size) for size in sizes]
    has_choice = Feature.ALTERNATIVE_MACHINES in task.plant.features
    choosing = _rules_that_choose_machines(goes_by_due_dates) if has_choice else []
    names = ("edd", "atc" if goes_by_due_dates else "mwkr", "mwkr", "atc", "spt", *PRIORITIES)
    variants = dict.fromkeys(product((False, True), names))
    first, second, *others = (partial(by_priority, rule=name, active=active) for active, name in variants)
    # A short limit on a large plant leaves time for one rule only, and with tanks waves are far ahead.
    if waves and task.plant.demands:
        return _Rules(waves[0], [first, second], [*waves[1:], *choosing, *others])
    return _Rules(first, [*choosing[:1], *waves[:1], second, *choosing[1:2]], [*waves[1:], *choosing[2:], *others])


def _rules_that_choose_machines(goes_by_due_dates: bool) -> list[_Rule]:
    edd, atc = (partial(on_balanced_machines, rule=name) for name in ("edd", "atc"))
    return [edd, atc, by_time_lost] if goes_by_due_dates else [by_time_lost, atc]


def _is_rival(incumbent: Incumbent, decisions: Decisions) -> bool:
    """Fitting overtime is slow on a large plant. So a plan is passed over if, both with all of it, it is far behind."""
    if len(decisions.sequence) < _LEAST_OPERATIONS_TO_SIFT:
        return True
    shop, best = incumbent.shop, copy_decisions(incumbent.best.decisions)
    allow_all_overtime(shop, best)
    to_beat, goals = (timed(shop, one).timing.goals for one in (best, decisions))
    return bool(to_beat[OVERRUN] or goals[shop.ranking[1]] <= _FAR_BEHIND * to_beat[shop.ranking[1]])
