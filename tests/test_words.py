import pytest

from engine import _words as words
from engine._model.calendar import HOUR


@pytest.mark.parametrize(
    ("seconds", "is_due", "text"),
    [
        (16 * HOUR, False, "Tue 5 Jan 2027 00:00"),
        (16 * HOUR, True, "Mon 4 Jan 2027 24:00"),
        (HOUR + 34, True, "Mon 4 Jan 2027 09:01"),
    ],
)
def test_only_a_due_midnight_belongs_to_the_day_before(fasteners, seconds, is_due, text):
    assert words.moment(seconds, fasteners.settings, is_due) == text
