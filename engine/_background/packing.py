"""Pickling a worker's messages. Done plainly, a result of 100,000 operations would take seconds to arrive."""

import pickle
from collections.abc import Iterable
from dataclasses import fields, replace
from io import BytesIO
from itertools import chain, starmap
from typing import Any, NamedTuple

from engine._analysis.figures import Figures, OrderFigures, PricedBooking
from engine._background.messages import Job, Message
from engine._garbage import not_collecting
from engine._model.plan import Booking, Plan, rows_of


class Packer:
    """Both ends of the pipe have the job, so its plants and their orders travel as numbers."""

    def __init__(self, job: Job) -> None:
        plants = {id(plant): plant for plant in (job.plant, *job.variants)}.values()
        self._shared = [*plants, *(order for plant in plants for order in plant.orders.values())]
        self._numbers = {id(one): number for number, one in enumerate(self._shared)}

    def pack(self, message: Message) -> bytes:
        pickler = _SharingPickler(buffer := BytesIO())
        pickler.numbers = self._numbers
        pickler.dump(message)
        return buffer.getvalue()

    def unpack(self, packed: bytes) -> Message:
        unpickler = _SharingUnpickler(BytesIO(packed))
        unpickler.shared = self._shared
        with not_collecting():
            message: Message = unpickler.load()
        return message


class _SharingPickler(pickle.Pickler):
    numbers: dict[int, int]

    def persistent_id(self, one: object) -> int | None:
        return self.numbers.get(id(one))

    def reducer_override(self, one: object) -> Any:
        if isinstance(one, Figures) and one.orders:
            bookings = [(*priced.booking, *priced[1:]) for priced in one.bookings]
            return _with_tables, (replace(one, orders=(), bookings=()), _cells(one.orders), bookings)
        return (unpack_plan, (pack_plan(one),)) if isinstance(one, Plan) else NotImplemented


class _SharingUnpickler(pickle.Unpickler):
    shared: list[object]

    def persistent_load(self, number: int) -> object:
        return self.shared[number]


def pack_plan(plan: Plan) -> bytes:
    tables = (getattr(plan, field.name) for field in fields(plan))
    return pickle.dumps([(type(rows[0]) if rows else None, _cells(rows)) for rows in tables])


def unpack_plan(packed: bytes) -> Plan:
    return Plan(*starmap(_rows, pickle.loads(packed)))


def _with_tables(figures: Figures, orders: list[object], bookings: list[tuple[Any, ...]]) -> Figures:
    width = len(Booking._fields)
    priced = (PricedBooking(Booking(*row[:width]), *row[width:]) for row in bookings)
    return replace(figures, orders=_rows(OrderFigures, orders), bookings=tuple(priced))


def _cells(rows: Iterable[NamedTuple]) -> list[object]:
    """A table as one list, since pickling a named tuple calls Python code."""
    return list(chain.from_iterable(rows))


def _rows(kind: type[NamedTuple] | None, cells: list[object]) -> tuple[Any, ...]:
    if kind is None:
        return ()
    width = len(kind._fields)
    return tuple(rows_of(kind, zip(*(cells[first::width] for first in range(width)), strict=True)))
