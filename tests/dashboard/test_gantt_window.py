from engine._analysis.timeline import Timeline
from engine._model.calendar import Span
from tests.helpers import plan, sample
from ui import gantt_panel


def test_changeovers_count_among_the_bars_that_a_chart_may_draw(monkeypatch):
    result = plan(sample("every-rule"))
    timeline, machines = Timeline(result), list(result.plant.machines)
    plans, window = [gantt_panel.Shown(result, timeline)], Span(0, timeline.reach)
    assert not gantt_panel._crowded_from(plans, window, machines, by_order=False)
    monkeypatch.setattr(gantt_panel, "_MOST_BARS", len(timeline.bars))
    (cut,) = gantt_panel._crowded_from(plans, window, machines, by_order=False)
    starts = [one.span.start for one in (*timeline.bars, *timeline.stops)]
    assert sum(start < cut for start in starts) <= len(timeline.bars) < sum(start <= cut for start in starts)
    assert not gantt_panel._crowded_from(plans, window, list(result.plant.orders), by_order=True)
