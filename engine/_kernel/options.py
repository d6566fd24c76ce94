"""Looking up and drawing an operation's options."""

from engine._kernel.arrays import NONE, Ints
from engine._kernel.chance import below
from engine._kernel.jit import inlined
from engine._kernel.shop import Shop


@inlined
def option_on(shop: Shop, operation: int, machine: int) -> int:
    for option in range(shop.operations.first_option[operation], shop.operations.first_option[operation + 1]):
        if shop.options.machine[option] == machine:
            return option
    return NONE


@inlined
def any_option(shop: Shop, operation: int) -> int:
    first = shop.operations.first_option[operation]
    return int(first + below(shop.operations.first_option[operation + 1] - first))


@inlined
def other_option(shop: Shop, chosen: Ints, operation: int) -> int:
    """Any but the chosen one, or NONE."""
    first = shop.operations.first_option[operation]
    count = shop.operations.first_option[operation + 1] - first
    return int(first + (chosen[operation] - first + 1 + below(count - 1)) % count) if count > 1 else NONE
