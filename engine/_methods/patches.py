"""A large zone of the board in patches of time, so that the work in hand stays in the processor's cache.

Moves picked from all over a plan of 10,000 operations spend half their time waiting for memory. This is the blocking
of matrix codes (Lam, Rothberg and Wolf 1991). A patch only limits what is picked: pushes pass its edges freely.
"""

from itertools import pairwise

import numpy as np

from engine._kernel.arrays import NEVER, NONE
from engine._kernel.board.zones import Zone, new_zone
from engine._kernel.shop import Shop

_NODES_PER_PATCH = 600
_MOST_NODES_IN_ONE_PIECE = 1500


def patches_of(shop: Shop, zone: Zone, phase: float) -> list[Zone]:
    """In order of time. The phase, from 0 to 1, shifts the edges between them."""
    if len(zone.nodes) <= _MOST_NODES_IN_ONE_PIECE:
        return [zone]
    nodes = zone.nodes[np.argsort(zone.board.start[zone.nodes])]
    half = _NODES_PER_PATCH // 2
    edges = np.arange(half + int(phase * _NODES_PER_PATCH), len(nodes) - half, _NODES_PER_PATCH)
    moments = pairwise([NONE, *zone.board.start[nodes[edges]].tolist(), NEVER])
    opens, closes, patches = shop.spans.start[zone.windows], shop.spans.end[zone.windows], []
    for own_nodes, (since, until) in zip(np.split(nodes, edges), moments, strict=True):
        windows = zone.windows[(closes >= since) & (opens <= until)]
        patches.append(new_zone(shop, zone.board, own_nodes, windows, zone.has_plan_end and until == NEVER))
    return patches
