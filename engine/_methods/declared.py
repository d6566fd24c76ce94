"""Every method's parameters. The command line, the dashboard and experiments all go by these."""

from engine._methods.parameters import Choice, Count, Number

RULES = {
    "edd": ("Earliest due date", "the order that is due first"),
    "fcfs": ("First come, first served", "the order that has waited there longest"),
    "spt": ("Shortest operation", "the shortest operation"),
    "lpt": ("Longest operation", "the longest operation"),
    "stpt": ("Shortest order", "the order with the least total time"),
    "lwkr": ("Least work left", "the order with the least work remaining"),
    "mwkr": ("Most work left", "the order with the most work remaining"),
    "mopnr": ("Most steps left", "the order with the most operations remaining"),
    "smt": ("Short operation of a short order", "the least operation time × total time"),
    "slack": ("Least slack", "the order with the least time to spare"),
    "cr": ("Critical ratio", "the order with the least time left for each hour of work left"),
    "atc": ("Apparent tardiness cost", "the most weight per hour, discounted by the time to spare"),
}
"""Each dispatching rule's title, and what it takes first."""

SCHEME = Choice(
    "scheme",
    "Scheme",
    "non-delay: a machine never waits while it has work. active: it may wait for a more pressing order.",
    ("non-delay", "active"),
    "non-delay",
)

NODES = Count(
    "nodes", "Nodes per model", "The solver ends a model after this many branches. 0 sets no limit.", 0, 0, 10**9
)
START = Choice("start", "Starting plan", "The plan that the solver starts from.", ("search", "edd-sequence"), "search")
MIP = (START, NODES)

GROUP_SIZE = Count("group_size", "Orders per group", "The most orders in one model.", 25, 1, 1000)
MAKESPAN_WEIGHT = Number(
    "makespan_weight", "Weight of makespan", "What a minute of makespan counts beside a minute late.", 0.01, 0, 100
)
MODEL_SECONDS = Number("model_seconds", "Seconds per model", "The time limit may allow less.", 900, 0.1, 86400)
MODEL_WORK = Number(
    "model_work",
    "Work per model",
    "A limit that is the same on every computer, roughly in seconds. 0 sets none.",
    0,
    0,
    86400,
)
DAILY_OVERTIME = Count("daily_overtime", "Overtime per day (min)", "For the spread over days.", 180, 1, 480)
WORKING_DAY = Count("working_day", "Working day (min)", "For the spread over days.", 480, 1, 1440)
MILP_GROUPS = (GROUP_SIZE, MAKESPAN_WEIGHT, MODEL_SECONDS, MODEL_WORK, DAILY_OVERTIME, WORKING_DAY)

MOVES = Choice("moves", "Moves", "Exchanges of two orders, moves of one, or both.", ("both", "swap", "movex"), "both")
ROUNDS = Count("rounds", "Rounds", "The most rounds of SWAP and MOVEX. 0 goes on until neither helps.", 0, 0, 10**6)
SWAP_MOVE = (MOVES, ROUNDS)

FROGS = Count("frogs", "Frogs", "How many plans are kept.", 50, 2, 10_000)
GENERATIONS = Count("generations", "Generations", "How often the frogs are dealt anew.", 50, 1, 10_000)
MEMEPLEXES = Count("memeplexes", "Memeplexes", "The groups that frogs are dealt into.", 5, 1, 5000)
ITERATIONS = Count("iterations", "Iterations", "Leaps per memeplex and generation.", 50, 1, 10_000)
OPERATOR = Choice(
    "operator", "Operator", "swap exchanges an operation into place. adjust inserts it.", ("swap", "adjust"), "swap"
)
TIMING = Choice(
    "timing", "Timing", "backward from the due dates, or forward from the start.", ("backward", "forward"), "backward"
)
FROG_LEAPING = (FROGS, GENERATIONS, MEMEPLEXES, ITERATIONS, OPERATOR, TIMING)


def _weight(name: str, what: str, where: str) -> Number:
    return Number(f"{name}_weight", f"Weight of {what}", f"In {where}.", 1, 0, 10)


ESSENTIAL_FIRST = Choice(
    "essential_first",
    "Essential time first",
    "Orders with little or much one-machine work.",
    ("little", "much"),
    "little",
)
OPTIONAL_FIRST = Choice(
    "optional_first", "Optional time first", "Orders with much or little movable work.", ("much", "little"), "much"
)
LOADING_RULE = Choice(
    "loading_rule", "Loading rule", "Which orders stay in a shift that is too full.", (*RULES,), "edd"
)
TIMING_RULE = Choice("timing_rule", "Timing rule", "The order of work within a shift.", (*RULES,), "spt")
PRIORITY_WEIGHTS = (
    _weight("essential", "essential time", "an order's priority"),
    _weight("optional", "optional time", "an order's priority"),
    _weight("quantity", "quantity", "an order's priority"),
    _weight("due", "due date", "an order's priority"),
)
ROUTE_WEIGHTS = (
    _weight("x", "X, time left", "a route's score, as a power"),
    _weight("p", "P, time still asked", "a route's score, as a power"),
    _weight("y", "Y, slots left", "a route's score, as a power"),
    _weight("q", "Q, slots still asked", "a route's score, as a power"),
)
ROUTES = Count("routes", "Routes per order", "The most routes kept from one step to the next.", 30, 1, 100_000)
FUZZY_LOADING = (ESSENTIAL_FIRST, OPTIONAL_FIRST, LOADING_RULE, TIMING_RULE, *PRIORITY_WEIGHTS, *ROUTE_WEIGHTS, ROUTES)
