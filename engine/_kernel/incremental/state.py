"""What the sweeps remember. Arrays per node have the operations, and then a head for each machine."""

from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import GOAL_COUNT, NEVER, NONE, REGULAR, Floats, Ints, ints
from engine._kernel.decisions import Decisions
from engine._kernel.incremental.journal import Cells, Journal
from engine._kernel.incremental.marks import Marks, Pile, new_marks, new_pile
from engine._kernel.incremental.queues import Queues, new_queues
from engine._kernel.shop import Shop, predecessor_lists
from engine._kernel.timing import Timing, new_timing

_CELLS_PER_NODE = 52
LAST_END, MOST_LATE = 0, 1
"""Places in `Forward.peaks`."""


class Backward(NamedTuple):
    marks: Marks
    latest_start: Ints
    latest_end: Ints
    slots_used: Ints
    next_task: Ints


class Leftovers(NamedTuple):
    """Per node, what it leaves on its machine. What can no longer matter is left out, so that changes die down."""

    span: Ints
    """The first that ends after the operation."""
    booked_from: Ints
    booked_until: Ints
    """Within that span; equal if nothing is booked."""
    week_seconds: Ints
    slots_used: Ints
    next_task: Ints


class Drawn(NamedTuple):
    """Each draw empties its tank or is its operation's last, so this is enough to restore the stock at any turn."""

    emptied_by: Ints
    """Per tank."""
    last_tank: Ints
    grams_left: Ints
    free: Ints
    fingerprint: Ints
    """Per operation: its last tank as it leaves it, and a hash of all tanks of its material."""
    first_left: Ints
    first_unopened: Ints
    """Per operation, as in `Stock`: the one as it finds it, and the other as it leaves it."""


class Forward(NamedTuple):
    marks: Marks
    start: Ints
    end: Ints
    blocker: Ints
    overrun: Ints
    has_choice: Ints
    """Whether overtime was allowed anywhere in the operation's reach. Only then do its latest times matter."""
    left: Leftovers
    drawn: Drawn
    opens: Ints
    closes: Ints
    """Per span, the hours worked: all of a regular one, and of a window its booking."""
    task_end: Ints
    peaks: Ints


class Pass(NamedTuple):
    """The builder's first pass does work promptly. Its second, if any, lets work wait."""

    decisions: Decisions
    backward: Backward
    forward: Forward


class Changes(NamedTuple):
    """What the last sweep changed, for the next to go on from."""

    operations: Pile
    spans: Pile
    tasks: Pile


class Retiming(NamedTuple):
    journal: Journal
    position: Ints
    """Per node, its place in the sequence. Heads come last."""
    machines: Queues
    materials: Queues
    first_predecessor: Ints
    predecessors: Ints
    prompt: Pass
    waiting: Pass
    has_sparing: bool
    has_waiting: bool
    changes: Changes
    bench: Timing
    """Where the builder's code times one operation at a time."""
    timing: Timing
    """The times are always those of the last pass. Goals are those of the plan last kept; the rest, see `recount`."""
    goals: Floats
    """The trial's."""


def new_retiming(shop: Shop, trial: Decisions, position: Ints) -> Retiming:
    """With nothing timed yet. It follows `trial` and `position`, which moves change in place."""
    size, machines, options = len(trial.sequence), len(shop.machines.ready), shop.options
    materials = len(shop.tanks.first_of_material) - 1
    first_predecessor, predecessors = predecessor_lists(shop.operations.successor, size)
    others = len(shop.spans.end) + len(shop.tasks.machine) + len(shop.tanks.grams) + materials
    cells = Cells(_CELLS_PER_NODE * (size + machines) + 4 * others)
    prompt = _new_pass(shop, cells, trial)
    put_off = trial._replace(
        opens=prompt.forward.opens,
        closes=prompt.forward.closes,
        target=cells.take(trial.target),
        not_before=cells.take(trial.not_before),
        spares_overtime=np.zeros_like(trial.spares_overtime),
    )
    waiting, has_waiting, bench = _new_pass(shop, cells, put_off), bool(trial.waits.any()), new_timing(shop)
    return Retiming(
        journal=cells.journal,
        position=position,
        machines=new_queues(cells, np.where(options.takes_turn, options.machine, NONE), size, machines),
        materials=new_queues(cells, shop.operations.material[options.operation], size, materials),
        first_predecessor=first_predecessor,
        predecessors=predecessors,
        prompt=prompt,
        waiting=waiting,
        has_sparing=bool(trial.spares_overtime.any()),
        has_waiting=has_waiting,
        changes=Changes(new_pile(size), new_pile(len(shop.spans.end)), new_pile(len(shop.tasks.machine))),
        bench=bench,
        timing=_timing_of(shop, waiting if has_waiting else prompt, bench),
        goals=np.zeros(GOAL_COUNT),
    )


def _new_pass(shop: Shop, cells: Cells, decisions: Decisions) -> Pass:
    size, machines, spans = len(decisions.sequence), shop.machines, shop.spans
    nodes = size + len(machines.ready)

    def per_node(of_heads: Ints | int = 0) -> Ints:
        array = cells.take(ints(nodes))
        array[size:] = of_heads
        return array

    backward = Backward(
        new_marks(nodes),
        cells.take(ints(nodes, NEVER)),
        cells.take(ints(nodes, NEVER)),
        per_node(),
        per_node(machines.first_task[1:] - 1),
    )
    forward = Forward(
        marks=new_marks(nodes),
        start=per_node(),
        end=per_node(machines.ready),
        blocker=per_node(),
        overrun=per_node(),
        has_choice=per_node(),
        left=Leftovers(
            span=per_node(machines.first_span[:-1]),
            booked_from=per_node(),
            booked_until=per_node(),
            week_seconds=per_node(machines.week_overtime),
            slots_used=per_node(machines.slots_loaded),
            next_task=per_node(machines.first_task[:-1]),
        ),
        drawn=Drawn(cells.take(ints(len(shop.tanks.grams), NONE)), *(per_node() for _ in Drawn._fields[1:])),
        opens=cells.take(spans.start),
        closes=cells.take(np.where(spans.kind == REGULAR, spans.end, spans.start)),
        task_end=cells.take(ints(len(shop.tasks.machine))),
        peaks=cells.take(ints(2)),
    )
    return Pass(decisions, backward, forward)


def _timing_of(shop: Shop, last: Pass, bench: Timing) -> Timing:
    timing, size = new_timing(shop), len(shop.operations.order)
    return timing._replace(
        start=last.forward.start[:size],
        end=last.forward.end[:size],
        blocker=last.forward.blocker[:size],
        latest_start=last.backward.latest_start[:size],
        latest_end=last.backward.latest_end[:size],
        span_hint=bench.span_hint,
        services=timing.services._replace(end=last.forward.task_end),
    )
