"""Changeover times: the table made from a plant's rules, and looking one up."""

from collections.abc import Mapping
from itertools import chain
from typing import NamedTuple

import numpy as np

from engine._kernel.arrays import NONE, Ints, firsts, ints, ints_of
from engine._kernel.jit import compiled
from engine._kernel.shop import ChangeoverTable
from engine._model.changeovers import Changeovers, leading_attribute
from engine._model.plant import Plant


@compiled
def changeover_time(table: ChangeoverTable, machine: int, before: int, after: int) -> int:
    before = table.first_lot[machine] if before == NONE else before
    if before == NONE or not table.watched[machine]:
        return 0
    old, new, changed = before * table.attributes, after * table.attributes, 0
    for attribute in range(table.attributes):
        changed |= int(table.value[old + attribute] != table.value[new + attribute]) << attribute
    changed &= table.watched[machine]
    added_up = 0
    for entry in range(table.first_entry[machine], table.end_entry[machine] if changed else 0):
        changes, leading, first = table.changes[entry], table.leading[entry], table.first_value[entry]
        if changes == changed or (changes == 1 << leading and changes & changed):
            place = table.row[first + table.value[old + leading]] + table.column[first + table.value[new + leading]]
            if table.seconds[place] != NONE and changes == changed:
                return int(table.seconds[place])
            added_up += max(table.seconds[place], 0)
    return added_up


class _Matrix(NamedTuple):
    row: Ints
    column: Ints
    seconds: Ints


def changeover_table(plant: Plant) -> ChangeoverTable:
    """Its size goes by the values that rules name, never by pairs of operations."""
    own = [machine.changeovers for machine in plant.machines.values()]
    schemes = list(dict.fromkeys(filter(None, own)))
    names = sorted({name for scheme in schemes for name in scheme.attributes})
    numbers: dict[str, dict[str, int]] = {name: {} for name in names}
    set_up = [machine.resumed.lot if machine.resumed else None for machine in plant.machines.values()]
    value = _values(plant, set_up, numbers) if names else ints(0)
    entries: list[frozenset[str]] = []
    matrices: list[_Matrix] = []
    ranges: dict[Changeovers | None, tuple[int, int]] = {None: (0, 0)}
    for scheme in schemes:
        sets = list(dict.fromkeys(rule.changes for rule in scheme.rules))
        ranges[scheme] = len(entries), len(entries) + len(sets)
        entries += sets
        matrices += (_matrix(scheme, changes, numbers[leading_attribute(changes)]) for changes in sets)

    def bits(attributes: frozenset[str]) -> int:
        return sum(1 << names.index(name) for name in attributes)

    offsets = firsts(len(matrix.seconds) for matrix in matrices)
    return ChangeoverTable(
        attributes=len(names),
        value=value,
        first_lot=ints_of(len(plant.operations) + number if lot else NONE for number, lot in enumerate(set_up)),
        watched=ints_of(bits(scheme.attributes) if scheme else 0 for scheme in own),
        first_entry=ints_of(ranges[scheme][0] for scheme in own),
        end_entry=ints_of(ranges[scheme][1] for scheme in own),
        changes=ints_of(map(bits, entries)),
        leading=ints_of(names.index(leading_attribute(changes)) for changes in entries),
        first_value=firsts(len(matrix.row) for matrix in matrices),
        row=np.concatenate([ints(0), *(matrix.row + offsets[entry] for entry, matrix in enumerate(matrices))]),
        column=np.concatenate([ints(0), *(matrix.column for matrix in matrices)]),
        seconds=np.concatenate([ints(0), *(matrix.seconds for matrix in matrices)]),
    )


def _values(plant: Plant, set_up: list[Mapping[str, str] | None], numbers: dict[str, dict[str, int]]) -> Ints:
    """Of each attribute, for the operations and then the machines' lots. It numbers the values as it meets them."""
    kinds, kind_of = plant.lots
    lots = [*kinds, *(lot or {} for lot in set_up)]
    values = ints_of(own.setdefault(lot.get(name, ""), len(own)) for lot in lots for name, own in numbers.items())
    return values.reshape(len(lots), -1)[ints_of(chain(kind_of, range(len(kinds), len(lots))))].ravel()


def _matrix(scheme: Changeovers, changes: frozenset[str], numbers: dict[str, int]) -> _Matrix:
    """Row and column 0 stand for all values that no rule names."""
    rules = [
        rule
        for rule in scheme.rules
        if rule.changes == changes and all(not value or value in numbers for value in (rule.before, rule.after))
    ]
    rows, columns = (
        {value: line for line, value in enumerate(dict.fromkeys(filter(None, values)), 1)}
        for values in ([rule.before for rule in rules], [rule.after for rule in rules])
    )
    seconds = np.full((len(rows) + 1, len(columns) + 1), NONE, dtype=np.int64)
    for rule in reversed(rules):
        seconds[rows.get(rule.before, slice(None)), columns.get(rule.after, slice(None))] = rule.seconds
    row = ints_of(rows.get(value, 0) * seconds.shape[1] for value in numbers)
    return _Matrix(row, ints_of(columns.get(value, 0) for value in numbers), seconds.ravel())
