"""The columns of a result folder that the checker reads."""

from engine._model.plan import CHANGEOVER, MAINTENANCE, OPERATION
from engine._tables.schema import Column, Kind, Layout

_MACHINE = Column("machine", Kind.TEXT, "", True)
_TIMES = (Column("start_min", Kind.OFFSET, "", True), Column("end_min", Kind.OFFSET, "", True))

SCHEDULE = Layout(
    "schedule",
    "Only an operation needs order, item and step.",
    (
        Column("kind", Kind.CHOICE, "", True, choices=(OPERATION, CHANGEOVER, MAINTENANCE)),
        Column("order", Kind.TEXT, ""),
        Column("item", Kind.TEXT, ""),
        Column("step", Kind.WHOLE, ""),
        _MACHINE,
        *_TIMES,
    ),
)
OVERTIME = Layout("overtime", "", (_MACHINE, *_TIMES, Column("cost", Kind.NUMBER, "")))
DRAWS = Layout(
    "draws",
    "",
    (
        Column("order", Kind.TEXT, "", True),
        Column("tank", Kind.TEXT, "", True),
        Column("kg", Kind.NUMBER, "", True),
        *_TIMES,
    ),
)
