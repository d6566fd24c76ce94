"""Small generated plants with any mix of the factory rules. The same seed gives the same tables."""

import random

from tests.helpers import plant_of
from tests.random_plants import SHIFT_PATTERNS

LINEAR_RULES = ("bom", "changeovers", "maintenance", "accepts")
ALL_RULES = (*LINEAR_RULES, "shifts", "cap", "tanks", "tools", "running")
SIZES, COLOURS = ("S", "M", "L"), ("red", "blue")


class _Maker:
    def __init__(self, seed, rules, orders, steps):
        self.pick = pick = random.Random(seed)
        self.steps = steps
        self.rules = {rule for rule in rules if seed % 5 == 0 or pick.random() < 0.6}
        self.machines = [f"M{number}" for number in range(pick.randint(2, 3))]
        self.orders = [f"O{number}" for number in range(pick.randint(2, orders))]
        # Order n may be running on machine n. Its first step is short, so that a plan always exists.
        self.running = {f"O{n}": f"M{n}" for n in range(2) if self.has("running", 0.7)}
        self.materials = {order: pick.choice("AAB") for order in self.orders if self.has("tanks", 0.7)}

    def has(self, rule, chance=1.0):
        return rule in self.rules and self.pick.random() < chance

    def machine_rows(self):
        pick = self.pick
        yield "machine,ready,crew,wage,idle_cost,tool_slots,accepts_size"
        for name in self.machines:
            ready = 0 if name in self.running.values() else pick.choice([0, 0, 45, 555])
            slots = pick.randint(3, 5) if self.has("tools", 0.8) else ""
            accepts = "S M" if name == "M2" and self.has("accepts") else ""
            pay = f"{pick.randint(1, 3)},{pick.choice([0, 60, 72.5])},{pick.choice([0, 6])}"
            yield f"{name},{ready},{pay},{slots},{accepts}"

    def order_rows(self):
        pick = self.pick
        yield "order,quantity,due,release,urgent,late_cost,early_cost,size,colour,material,unit_kg,running_on"
        for name in self.orders:
            due = pick.choice(["", pick.randint(100, 900), pick.randint(500, 4000)])
            release = 0 if name in self.running else pick.choice([0, 0, 200])
            yield (
                f"{name},{pick.randint(1, 20)},{due},{release},{pick.choice(['', '', 'yes'])},"
                f"{pick.choice([0, 300, 4000])},{pick.choice([0, 0, 50])},{pick.choice(SIZES)},{pick.choice(COLOURS)},"
                f"{self.materials.get(name, '')},{pick.choice([1, 2.5, 0.333])},{self.running.get(name, '')}"
            )

    def routing_rows(self):
        pick = self.pick
        yield "product,step,machine,time,time_per_unit,transfer,tool_slots"
        for product in [*self.orders, "Sub", "Part"]:
            for step in range(1, pick.randint(1, self.steps) + 1):
                machines, is_running = {pick.choice(self.machines[:2]), pick.choice(self.machines)}, False
                if step == 1 and product in self.running:
                    machines, is_running = {self.running[product]}, True
                for machine in sorted(machines):
                    times = [f"{pick.randint(10, 60 if is_running else 400)},", ",2.51"]
                    times += [f"{pick.randint(10, 60)},", *(["0,"] if product not in self.materials else [])]
                    rest = f"{pick.choice(times)},{pick.choice([0, 0, 70])},{pick.randint(0, 3)}"
                    yield f"{product},{step},{machine},{rest}"

    def bom_rows(self):
        yield from ("parent,component,quantity", "Sub,Part,2", "Sub,Bought,1")
        for order in [order for order in self.orders if order not in self.running][:2]:
            yield from (
                f"{order},{part},{self.pick.choice([1, 0.5])}"
                for part in self.pick.choice([["Part"], ["Sub"], ["Part", "Sub"]])
            )

    def changeover_rows(self):
        rows = [
            ",size,,",
            ",colour,,",
            "M0,colour+size,,",
            "M1,size,,",
            ",size,S,",
            ",size,,L",
            "M0,size,L,M",
            "M1,product,,",
        ]
        yield "machine,changes,from,to,time"
        yield from (
            f"{row},{self.pick.choice([0, 5, 30, 130])}" for row in self.pick.sample(rows, self.pick.randint(1, 6))
        )

    def maintenance_rows(self):
        yield "machine,duration,earliest_end,latest_end"
        for machine in self.pick.sample(self.machines, 2):
            end = 1700 if machine in self.running.values() else 0
            for _ in range(self.pick.randint(1, 2)):
                duration = self.pick.choice([0, 30, 120])
                end += duration + self.pick.randint(0, 400)
                yield f"{machine},{duration},{end},{end + self.pick.choice([0, 60, 700])}"

    def tank_rows(self):
        yield "tank,material,kg,available"
        for order in sorted(self.running.keys() & self.materials.keys()):
            yield f"For {order},{self.materials[order]},50,"
        for number in range(self.pick.randint(3, 5)):
            yield f"T{number},{'AB'[number % 2]},{self.pick.choice([7.5, 20, 45])},{self.pick.choice(['', 90, 700])}"

    def setting_rows(self):
        pick = self.pick
        yield from ("setting,value", f"start,2027-01-04 {pick.choice(['08:00', '17:30', '02:00'])}")
        yield from (f"whole_days,{pick.choice(['yes', 'no'])}", f"day_length,{pick.choice([480, 1440])}")
        yield from (f"part_early_cost,{pick.choice([0, 40])}", f"tool_period,{pick.choice([120, 480])}")
        yield from [f"overtime_cap_per_week,{pick.choice([0, 100, 400])}"] if self.has("cap") else []

    def shift_rows(self):
        # The last pattern leaves one machine nothing but overtime, which a cap could take away.
        yield "machine,days,start,end,kind,pay"
        yield from self.pick.choice(SHIFT_PATTERNS[: -1 if self.has("cap") or self.running else None])


def mixed_tables(seed, rules=ALL_RULES, orders=5, steps=2):
    """Every fifth seed has all of `rules`, and the others some."""
    maker = _Maker(seed, rules, orders, steps)
    tables = {
        "machines": maker.machine_rows,
        "orders": maker.order_rows,
        "routings": maker.routing_rows,
        "settings": maker.setting_rows,
    }
    optional = {
        "bom": maker.bom_rows,
        "changeovers": maker.changeover_rows,
        "maintenance": maker.maintenance_rows,
        "tanks": maker.tank_rows,
        "shifts": maker.shift_rows,
    }
    tables |= {name: rows for name, rows in optional.items() if name in maker.rules}
    return {name: "\n".join(rows()) for name, rows in tables.items()}


def with_many_batches(tables, seed):
    """Enough small ones for machines to share a material, listed in no order."""
    pick = random.Random(seed)
    batches = (
        f"Batch {number},{pick.choice('AAB')},{pick.choice([0, 1.5, 4, 9])},{pick.choice([0, pick.randint(0, 2000)])}"
        for number in range(80)
    )
    return {**tables, "tanks": "\n".join([tables["tanks"], *batches])} if "tanks" in tables else tables


def mixed_plant(seed, **options):
    return plant_of(**mixed_tables(seed, **options))
