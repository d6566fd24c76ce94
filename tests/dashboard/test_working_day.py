"""Why late, changes by hand, replanning and what-ifs, on a plant small enough to know its plan."""

import re

import pytest
from playwright.sync_api import expect

from engine._tables.containers import File
from tests.dashboard.browsing import BARS, choose, figures, go_to, marks, metric, press, settle, type_moment, upload
from tests.helpers import DAY_SHIFT, MONDAY, files_of

LATE = "<b>ช้า</b>"
ORDERS = f"""order,quantity,due,weight,route
First,240,2027-01-04 12:00,9,M1
{LATE},120,2027-01-04 14:00,1,M1 > M2|M3
Other,60,2027-01-05,1,M3"""


@pytest.fixture
def page(page, address):
    page.goto(f"{address}/data")
    machines = "machine,rate,wage\nM1,1,60\nM2,1,60\nM3,0.5,60"
    upload(page, files_of(orders=ORDERS, machines=machines, shifts=DAY_SHIFT, settings=MONDAY))
    expect(page.get_by_text("Your plant · 3 orders")).to_be_visible()
    go_to(page, "Schedule")
    expect(metric(page, "Largest lateness")).to_have_text("2 h")
    settle(page)
    return page


def bar(page, order, step=1):
    return marks(page, f"Order: {order};").and_(marks(page, f"Step: {step};")).and_(page.locator(BARS)).first


def click_bar(page, order, step=1):
    bar(page, order, step).click(force=True)
    settle(page)


def test_a_click_on_a_bar_says_why_its_order_is_late(page):
    click_bar(page, LATE, 2)
    expect(
        page.get_by_text(f"Order {LATE} is 2 h late, mainly because of waiting for M1, behind First (4 h).").first
    ).to_be_visible()
    expect(page.locator("table.parts td")).to_have_text(["4 h", "4 h", "8 h"])
    for order, opacity in ((LATE, "1"), ("First", "0.5"), ("Other", "0.16")):
        expect(bar(page, order)).to_have_attribute("opacity", opacity)
    choose(page, "Ask about an order", "Other")
    expect(page.get_by_text("Order Other is on time").first).to_be_visible()
    page.get_by_role("tab", name="Machine load").click()
    expect(
        page.get_by_text("The bottleneck is M1: it is busy for 6 h, which is 75% of its regular hours.")
    ).to_be_visible()


def test_a_move_is_refused_or_retimed_and_pinned_and_can_be_undone(page):
    before = figures(page)
    click_bar(page, LATE, 2)
    page.get_by_text("Move or pin").click()
    type_moment(page, "Start", hour="09")
    page.get_by_role("button", name="Move", exact=True).click()
    expect(page.get_by_text(re.compile("Not moved.*the work before it does not arrive in time"))).to_be_visible()
    assert figures(page) == before

    type_moment(page, "Start", hour="15")
    page.get_by_role("button", name="Move", exact=True).click()
    expect(page.get_by_test_id("stMetricDelta").filter(has_text="+90.00")).to_be_visible()
    expect(bar(page, LATE, 2)).to_have_attribute("aria-label", re.compile("Starts: Mon 4 Jan 2027 15:00"))

    go_to(page, "Plan")
    expect(page.get_by_text("1 pinned operation stays as it is.")).to_be_visible()
    choose(page, "Method", "Shortest operation")
    press(page, "Make the plan")
    expect(page.get_by_text(re.compile("Shortest operation.*Checked"))).to_be_visible()
    go_to(page, "Schedule")
    expect(bar(page, LATE, 2)).to_have_attribute("aria-label", re.compile("Starts: Mon 4 Jan 2027 15:00"))

    for _ in range(2):
        press(page, "Undo")
        settle(page)
    expect(page.get_by_test_id("stMetricValue")).to_have_text(before)
    expect(page.get_by_role("button", name="Undo")).to_have_count(0)


def test_replanning_takes_in_progress_a_breakdown_and_a_rush_order_once(page):
    go_to(page, "Replan")
    type_moment(page, "It is now", day="04", hour="10", minute="00")
    upload(page, [File("progress.csv", b"order,done\nFirst,60")])
    expect(page.get_by_text("Rows taken from the file: 1.")).to_be_visible()
    page.get_by_role("tab", name="Breakdown").click()
    choose(page, "Machines that are broken now", "M2")
    page.keyboard.press("Escape")
    page.get_by_role("tab", name="Rush order").click()
    page.get_by_text("Add a rush order").click()
    choose(page, "What is made", "Like order Other")
    press(page, "Replan from now")
    expect(page.get_by_text("Operations moved: 3 of 4. 1 is new.")).to_be_visible()
    expect(marks(page, "Order: First;").and_(marks(page, "Ends: Mon 4 Jan 2027 13:00")).first).to_be_attached()
    after = figures(page)

    page.get_by_text("Tell more news").click()
    type_moment(page, "It is now", hour="10", minute="00")  # On the plan's own day, the form starts at the real time.
    press(page, "Replan from now")
    expect(page.get_by_text("Nothing has moved.")).to_be_visible()
    assert figures(page) == after
    page.reload()
    expect(page.get_by_text("4 orders, 3 machines, 5 operations · as of Mon 4 Jan 2027 10:00")).to_be_visible()


def test_a_remedy_is_used_and_compared_as_a_scenario_and_a_date_is_promised(page):
    go_to(page, "What if")
    page.get_by_text("Scenarios", exact=True).click()
    page.get_by_role("textbox").fill("![As is](x)")
    press(page, "Save as a scenario")
    expect(page.get_by_text("Saved as")).to_be_visible()
    page.get_by_text("What would fix it?").click()
    press(page, "Try remedies")
    expect(page.get_by_text("Add a second machine like M1")).to_be_visible()
    page.get_by_role("button", name="Use this").first.click()
    expect(metric(page, "Late orders")).to_have_text("0 of 3")
    page.get_by_text("Scenarios", exact=True).click()
    expect(page.get_by_role("columnheader", name="![As is](x)")).to_be_visible()
    expect(page.get_by_text("machines: M1-2 added")).to_be_visible()

    page.get_by_text("When can I promise?").click()
    press(page, "Find the earliest date")
    expect(page.get_by_text("Order NEW-1 can be done by Mon 4 Jan 2027 14:00")).to_be_visible()
    press(page, "Promise this")
    expect(page.get_by_text("Your plant · 4 orders")).to_be_visible()


def test_the_language_switch_keeps_the_plan_and_outlasts_a_refresh(page):
    page.get_by_text("ไทย").click()
    expect(page.get_by_role("heading", name="ตารางผลิต")).to_be_visible()
    settle(page)
    page.reload()
    expect(metric(page, "ความล่าช้าสูงสุด")).to_have_text("2 ชม.")
