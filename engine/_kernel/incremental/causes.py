"""Marking the operations that a changed decision bears on directly."""

from engine._kernel.arrays import NONE
from engine._kernel.decisions import OVERTIME, SERVICES, TANKS, TARGETS, Decisions
from engine._kernel.incremental.marks import mark
from engine._kernel.incremental.queues import Queues, relink, unlink
from engine._kernel.incremental.state import Pass, Retiming
from engine._kernel.incremental.sweeps import mark_predecessors
from engine._kernel.jit import compiled, inlined
from engine._kernel.maintenance import clear_services
from engine._kernel.shop import Shop
from engine._kernel.tanks import note_keeper


@compiled
def mark_resequenced(shop: Shop, state: Retiming, old: Decisions, low: int, high: int) -> None:
    """Sequence and options differ from the old ones between two positions at most."""
    new, size = state.prompt.decisions, len(old.sequence)
    _requeue(state, state.machines, old, low, high)
    for node in state.machines.new_before.items[: state.machines.new_before.size[0]]:
        _mark_forward(state, node)
    for node in state.machines.new_after.items[: state.machines.new_after.size[0]]:
        if node < size:
            _mark_backward(state, node)
    if len(shop.tanks.drawing):
        _requeue(state, state.materials, old, low, high)
        for node in state.materials.new_before.items[: state.materials.new_before.size[0]]:
            if node < size:
                _mark_forward(state, node)
    for operation in new.sequence[low : high + 1]:
        if new.option[operation] != old.option[operation]:
            mark_node(state, operation)
            if shop.operations.successor[operation] != NONE:
                _mark_forward(state, shop.operations.successor[operation])


@inlined
def _requeue(state: Retiming, queues: Queues, old: Decisions, low: int, high: int) -> None:
    unlink(queues, old.sequence[low : high + 1], old.option)
    relink(state.journal, queues, state.prompt.decisions.sequence, state.prompt.decisions.option, low, high)


@compiled
def mark_other_changes(shop: Shop, state: Retiming, old: Decisions, parts: int) -> None:
    new = state.prompt.decisions
    for span in range(len(new.opens) if parts & OVERTIME else 0):
        if new.opens[span] != old.opens[span] or new.closes[span] != old.closes[span]:
            mark_around_span(shop, state, state.prompt, span)
    for order in range(len(new.target) if parts & TARGETS else 0):
        if new.target[order] != old.target[order]:
            _mark_backward(state, shop.orders.first_operation[order + 1] - 1)
    for operation in range(len(new.waits) if parts & TARGETS else 0):
        if new.waits[operation] != old.waits[operation]:
            _mark_backward(state, operation)
            mark_predecessors(state, state.waiting.backward.marks, operation)
    for material in range(len(shop.tanks.first_of_material) - 1 if parts & TANKS else 0):
        for tank in range(shop.tanks.first_of_material[material], shop.tanks.first_of_material[material + 1]):
            if new.kept_for[tank] != old.kept_for[tank]:
                note_keeper(new, state.bench.stock, tank)
                _mark_queue(state, state.materials, material)
    if parts & SERVICES:
        _mark_services(shop, state, old)


@inlined
def _mark_services(shop: Shop, state: Retiming, old: Decisions) -> None:
    new = state.prompt.decisions
    clear_services(shop, new, state.bench.services)
    for task in range(len(new.task_by)):
        if new.task_by[task] != old.task_by[task] or new.task_order[task] != old.task_order[task]:
            _mark_queue(state, state.machines, shop.tasks.machine[task])
            _mark_forward(state, len(new.sequence) + shop.tasks.machine[task])


@compiled
def mark_around_span(shop: Shop, state: Retiming, one: Pass, span: int) -> None:
    """Those that come across it in either sweep. One whose neighbour has changed is marked already."""
    queues, spans, latest_start = state.machines, one.forward.left.span, one.backward.latest_start
    head = len(one.decisions.sequence) + shop.spans.machine[span]
    operation = queues.after[head]
    while operation != head:
        after = queues.after[operation]
        if spans[queues.before[operation]] <= span <= spans[operation]:
            mark(one.forward.marks, state.position[operation])
        if latest_start[operation] < shop.spans.end[span] and latest_start[after] > shop.spans.start[span]:
            mark(one.backward.marks, state.position[operation])
        operation = after


@compiled
def mark_around_task(shop: Shop, state: Retiming, task: int) -> None:
    """Those that weigh, on the way back, whether the task comes after them."""
    backward, queues, machine = state.waiting.backward, state.machines, shop.tasks.machine[task]
    head, place = len(state.bench.end) + machine, shop.machines.first_task[machine]
    while state.waiting.decisions.task_order[place] != task:
        place += 1
    operation = queues.after[head]
    while operation != head:
        if backward.next_task[operation] <= place <= backward.next_task[queues.after[operation]]:
            mark(backward.marks, state.position[operation])
        operation = queues.after[operation]


@compiled
def _mark_queue(state: Retiming, queues: Queues, queue: int) -> None:
    operation = queues.after[len(state.bench.end) + queue]
    while operation < len(state.bench.end):
        mark_node(state, operation)
        operation = queues.after[operation]


@compiled
def mark_node(state: Retiming, node: int) -> None:
    _mark_forward(state, node)
    _mark_backward(state, node)


@compiled
def _mark_forward(state: Retiming, node: int) -> None:
    mark(state.prompt.forward.marks, state.position[node])
    if state.has_waiting:
        mark(state.waiting.forward.marks, state.position[node])


@compiled
def _mark_backward(state: Retiming, node: int) -> None:
    if state.has_sparing:
        mark(state.prompt.backward.marks, state.position[node])
    if state.has_waiting:
        mark(state.waiting.backward.marks, state.position[node])
