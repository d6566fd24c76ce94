"""A lot's operations: from the order's route, the product's routing, or one step on any machine."""

import re
from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import ceil
from typing import NamedTuple

from engine._language import say
from engine._model.calendar import HOUR, LONGEST_PLAN, MINUTE
from engine._model.plant import Operation, Option
from engine._tables.acceptance import accepted_values
from engine._tables.problems import Findings, Problem, quoted
from engine._tables.records import Record, is_known_machine
from engine._tables.schema import ACCEPTS
from engine._tables.structure import Lot, Size
from engine._tables.table import Table


class _Candidate(NamedTuple):
    machine: str
    routing: Record | None


_Steps = dict[int, list[_Candidate]]


def product_of(order: Record) -> str:
    return str(order["product"] or order["order"])


def machines_in(routes: Iterable[str]) -> set[str]:
    return {name.strip() for route in routes for name in re.split("[>→|]", route)}


class StepReader:
    def __init__(
        self, machines: Mapping[str, Record], routings: list[Record], orders: Table, findings: Findings
    ) -> None:
        self._machines = machines
        self._findings = findings
        self._accepted = accepted_values(machines, orders, findings)
        self._has_choosy_machine = any(self._accepted.values())
        self._has_magazine = any(machine["tool_slots"] is not None for machine in machines.values())
        self._rated = [_Candidate(name, None) for name, machine in machines.items() if machine["rate"]]
        self._are_machines_sound = bool(machines) and all(machine.sound for machine in machines.values())
        self._routings: dict[str | None, _Steps] = {}
        self._own_routings: dict[tuple[str, str | None], _Steps] = {}
        self._faulty_products: set[str | None] = set()
        for routing in routings:
            self._add_routing(routing)
        self._products = [product for product in self._routings if product]

    def _add_routing(self, routing: Record) -> None:
        machine = routing["machine"]
        if routing["order"]:
            steps = self._own_routings.setdefault((routing["order"], routing["product"]), {})
        else:
            steps = self._routings.setdefault(routing["product"], {})
        known = machine and is_known_machine(machine, self._machines, routing, "machine", self._findings)
        if not (known and routing.sound):
            self._faulty_products.add(routing["product"])
            return
        candidates = steps.setdefault(int(routing["step"]), [])
        for other in candidates:
            if other.routing and other.machine == machine:
                message = say(
                    "Row {row} already gives this step on {name}.", row=other.routing.row.number, name=quoted(machine)
                )
                self._findings.error(routing.problem("machine", message, say("Change the step, or delete the row.")))
        candidates.append(_Candidate(machine, routing))

    def size_of_order(self, order: Record) -> Size:
        if route := order["route"]:
            steps = 1 + route.count(">") + route.count("→")
            return Size(0, steps, steps + route.count("|"))
        return _size(0, self._routing(order, product_of(order)) or {1: self._rated})

    def size_of_component(self, product: str) -> Size:
        return _size(1, self._routings.get(product, {}))

    def _routing(self, order: Record, product: str) -> _Steps | None:
        return self._own_routings.get((order["order"], product)) or self._routings.get(product)

    def operations(self, order: Record, lot: Lot, first_position: int) -> list[Operation]:
        """Those of the lot and of all that it is made of, each behind those that it waits for."""
        operations: list[Operation] = []

        def add(lot: Lot) -> tuple[int, ...]:
            # A component with no steps of its own hands its components on to its parent.
            after = tuple(position for component in lot.components for position in add(component))
            for step, candidates in sorted(self._steps(order, lot).items()):
                fitting = self._fitting(self._accepting(order, lot, step, candidates))
                options = tuple(option for one in fitting if (option := self._option(order, lot.quantity, one)))
                operations.append(Operation(order["order"], lot.item, step, options, after, lot.product, lot.quantity))
                after = (first_position + len(operations) - 1,)
            return after

        add(lot)
        return operations

    def _steps(self, order: Record, lot: Lot) -> _Steps:
        if order["route"] and not lot.is_component:
            steps = self._route(order)
            return steps if order.sound else {}
        # A routing with no product could be anyone's.
        if not order.sound or self._faulty_products & {lot.product, None}:
            return {}
        return self._routing(order, lot.product) or ({} if lot.is_component else self._any_machine(order))

    def _route(self, order: Record) -> _Steps:
        steps: _Steps = {}
        for step, text in enumerate(re.split(r"\s+[-=]+>|>|→", order["route"]), 1):
            names = dict.fromkeys(self._without_arrow(name.strip()) for name in text.split("|"))
            if "" in names:
                message = say("Step {step} of the route lacks a machine.", step=step)
                self._findings.error(order.problem("route", message, say("Write it like M1 > M3|M4 > M6.")))
            known = [n for n in names if n and is_known_machine(n, self._machines, order, "route", self._findings)]
            if known:
                steps[step] = [_Candidate(name, None) for name in known]
        return steps

    def _without_arrow(self, name: str) -> str:
        """In M1->M2 the dash is part of the arrow, unless a machine's name ends with it."""
        return name if name in self._machines else name.removesuffix("-")

    def _any_machine(self, order: Record) -> _Steps:
        if not self._are_machines_sound:
            return {}
        if not self._rated:
            message = say(
                "{name} has no routing, the order has no route, and no machine has a rate.",
                name=quoted(product_of(order)),
            )
            self._findings.error(self._unrouted(order, message, say("Add its steps to the routings table.")))
        elif self._routings or self._own_routings or "route" in order.table.keys:
            message = say(
                "{name} has no routing or route, so it is one step on any machine that has a rate.",
                name=quoted(product_of(order)),
            )
            self._findings.warn(self._unrouted(order, message, say("If it has steps, give them.")))
        return {1: self._rated} if self._rated else {}

    def _unrouted(self, order: Record, message: str, mend: str) -> Problem:
        key = "product" if order["product"] else "order"
        return order.problem(key, message, self._findings.suggesting(product_of(order), self._products, mend))

    def _accepting(self, order: Record, lot: Lot, step: int, candidates: list[_Candidate]) -> list[_Candidate]:
        if not (self._has_choosy_machine and any(self._accepted[candidate.machine] for candidate in candidates)):
            return candidates
        texts = order.texts() | {"product": product_of(order)}
        refusals = [
            [key for key, values in self._accepted[candidate.machine].items() if texts.get(key, "") not in values]
            for candidate in candidates
        ]
        if all(refusals):
            key = refusals[0][0]
            if texts.get(key):
                what = say("{key} {value}", key=key, value=quoted(texts[key]))
            else:
                what = say("an order with no {key}", key=key)
            if lot.is_component:
                message = say(
                    "No machine for step {step} of {name} accepts {what}.",
                    step=step,
                    name=quoted(lot.product),
                    what=what,
                )
            else:
                message = say("No machine for step {step} accepts {what}.", step=step, what=what)
            mend = say("Correct the {key}, or add it to {column} in the machines table.", key=key, column=ACCEPTS + key)
            self._findings.error(order.problem(key, message, mend))
        return [candidate for candidate, refused in zip(candidates, refusals, strict=True) if not refused]

    def _fitting(self, candidates: list[_Candidate]) -> list[_Candidate]:
        """Those whose magazine can hold the step's tools."""
        if not self._has_magazine:
            return candidates
        fitting = [one for one in candidates if self._slots(one) <= (self._machines[one.machine]["tool_slots"] or 0)]
        if candidates and not fitting:
            machine, routing = max(candidates, key=lambda one: self._machines[one.machine]["tool_slots"])
            assert routing, "only a routing row asks for slots"
            message = say(
                "Step {step} of {product} needs more tool slots than any magazine has: "
                "{slots} on {name}, which has {most}.",
                step=routing["step"],
                product=quoted(routing["product"]),
                slots=routing["tool_slots"],
                name=quoted(machine),
                most=self._machines[machine]["tool_slots"],
            )
            mend = say("Correct the slots here or in the machines table, or split the step.")
            self._findings.error(routing.problem("tool_slots", message, mend))
        return fitting

    def _slots(self, candidate: _Candidate) -> int:
        has_magazine = self._machines[candidate.machine]["tool_slots"] is not None
        return int(candidate.routing["tool_slots"]) if has_magazine and candidate.routing else 0

    def _option(self, order: Record, quantity: Fraction, candidate: _Candidate) -> Option | None:
        routing = candidate.routing
        if routing and (routing["time"] is not None or routing["time_per_unit"] is not None):
            seconds = routing["time"] or 0
            if routing["time_per_unit"]:
                seconds += quantity * routing["time_per_unit"]
        elif (seconds := self._seconds_at_rate(order, quantity, candidate)) is None:
            return None
        duration = ceil(seconds + routing["setup"] if routing and routing["setup"] else seconds)
        if duration > LONGEST_PLAN:
            message = say("The order would take more than ten years on {name}.", name=quoted(candidate.machine))
            self._findings.error(order.problem("quantity", message, say("Check the quantity, the times and the rate.")))
        transfer, setup = (ceil(routing["transfer"]), ceil(routing["setup"])) if routing else (0, 0)
        return Option(candidate.machine, duration, transfer, self._slots(candidate), setup)

    def _seconds_at_rate(self, order: Record, quantity: Fraction, candidate: _Candidate) -> Fraction | None:
        machine, name = self._machines[candidate.machine], quoted(candidate.machine)
        if not machine.sound:
            return None
        amount, period = machine["rate_unit"].split("/")
        if machine["rate"] is None and candidate.routing:
            message = say("The step has no time, and {name} has no rate.", name=name)
            problem = candidate.routing.problem("time", message, say("Give the time, or give the machine a rate."))
        elif machine["rate"] is None:
            message = say("A route uses {name}, which has no rate.", name=name)
            problem = machine.problem("rate", message, say("Give its speed, such as 90."))
        elif amount == "kg" and order["unit_kg"] is None:
            message = say("The order runs on a machine with a rate in kg, but has no weight per piece.")
            problem = order.problem("unit_kg", message, say("Give the kilograms per piece."))
        else:
            work = quantity * (order["unit_kg"] if amount == "kg" else 1)
            return Fraction(work / machine["rate"] * (MINUTE if period == "min" else HOUR))
        self._findings.error(problem)
        return None


def _size(lots: int, steps: _Steps) -> Size:
    return Size(lots, len(steps), sum(map(len, steps.values())))
