"""Departments: sets of machines that share no order and no material with any other, such as two product lines."""

import numpy as np

from engine._kernel.arrays import NONE, Ints, ints
from engine._kernel.pools import linked_machines
from engine._kernel.shop import Shop

_LEAST_OF_EVEN_SHARE = 0.5
"""Of the operations. A core with fewer is of more use in a cut in time."""


def cores_by_department(shop: Shop, cores: int) -> Ints | None:
    """Per machine, a core, with the largest department dealt first (Graham 1969). None unless all get a fair share."""
    if cores == 1:
        return None
    department, loads = _departments(shop), ints(cores)
    first_machines = shop.options.machine[shop.operations.first_option[:-1]]
    sizes, core = np.bincount(department[first_machines], minlength=len(department)), ints(len(department))
    for largest in np.argsort(-sizes, kind="stable"):
        core[largest] = loads.argmin()
        loads[core[largest]] += sizes[largest]
    return core[department] if loads.min() >= _LEAST_OF_EVEN_SHARE * loads.mean() else None


def _departments(shop: Shop) -> Ints:
    order, material = shop.operations.order[shop.options.operation], shop.operations.material[shop.options.operation]
    material_or_order = np.where(material == NONE, order, len(shop.orders.due) + material)
    return linked_machines(shop, order, material_or_order)
