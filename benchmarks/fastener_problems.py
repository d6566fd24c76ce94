"""`auto` beside PyJobShop on the fastener study's test problems: how soon and how often the best values are met."""

import argparse
from math import inf
from pathlib import Path
from time import monotonic

from benchmarks.markdown import print_header, print_row, spread
from benchmarks.pyjobshop_plan import PEER, checked_minutes, peer_plan
from engine._analysis.result import Planned
from engine._kernel.warm_up import warm_up
from engine._model.calendar import MINUTE
from engine._model.plant import Plant
from engine._solving import Request, solve_request
from engine._tables.sources import read_path
from engine._tables.validation import build_plant

# Per problem, the largest tardiness and then the makespan. All are optimal, except perhaps the makespan of 8.
_BEST_KNOWN = {
    1: (369, 4051),
    2: (294, 4085),
    4: (22, 2477),
    5: (0, 5321),
    6: (0, 4914),
    8: (0, 5433),
    11: (0, 5337),
    12: (0, 4938),
    13: (453, 5308),
    15: (0, 5223),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=3)
    parser.add_argument("--time-limit", type=float, default=10)
    options = parser.parse_args()
    seeds = range(1, options.seeds + 1)
    warm_up()
    print_header(["Problem", "Best known", "`auto`", "Met after (s)", f"`{PEER}`"])
    for number, best in _BEST_KNOWN.items():
        plant = build_plant(read_path(Path(f"sample_data/fastener-problem-{number}")))
        own, seconds = zip(*(_run(plant, options.time_limit, seed, best) for seed in seeds), strict=True)
        plans = (peer_plan(plant, options.time_limit, seed) for seed in seeds)
        peers = [checked_minutes(plant, plan) if plan else [inf, inf] for plan in plans]
        print_row([str(number), _ranges([list(best)]), _ranges(list(own)), spread(seconds), _ranges(peers)])


def _run(plant: Plant, seconds: float, seed: int, best: tuple[int, int]) -> tuple[list[float], float]:
    began, met_after = monotonic(), [inf]

    def watch(values: tuple[float, ...]) -> None:
        if tuple(value / MINUTE for value in values[:2]) <= best:
            met_after.append(monotonic() - began)

    result = solve_request(plant, Request(time_limit=seconds, seed=seed), report=watch)
    return checked_minutes(plant, result.plan) if isinstance(result, Planned) else [inf, inf], min(met_after)


def _ranges(runs: list[list[float]]) -> str:
    return "; ".join(spread([values[goal] for values in runs]) for goal in range(2))


if __name__ == "__main__":
    main()
