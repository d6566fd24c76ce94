import csv
import io
import zipfile

import pytest
from playwright.sync_api import expect

import engine
from engine._bundled import samples
from engine._tables.sources import File
from tests.dashboard.browsing import (
    BARS,
    choose,
    dashboard,
    download,
    go_to,
    marks,
    metric,
    open_sample,
    press,
    settle,
    upload,
)
from tests.helpers import DAY_SHIFT, FASTENERS, PER_MINUTE, files_of


def test_a_cold_server_opened_by_a_deep_link_shows_a_plan_while_it_compiles(page, tmp_path):
    with dashboard(SHIFTWRIGHT_CACHE=str(tmp_path)) as address:
        page.goto(f"{address}/schedule")
        expect(page.locator(BARS).first).to_be_attached()
        expect(page.get_by_text("Compiling the planner in the background")).to_be_visible()
        expect(page.get_by_text("Earliest due date")).to_be_visible()
        go_to(page, "Overtime and cost")
        expect(metric(page, "Overtime bill")).to_contain_text("THB")


def test_upload_plan_see_the_gantt_and_download(page, address, tmp_path):
    page.goto(f"{address}/data")
    upload(page, [File(path.name, path.read_bytes()) for path in FASTENERS.glob("*.csv")])
    expect(page.get_by_text("Your plant · 41 orders")).to_be_visible()
    press(page, "Go to Plan")
    choose(page, "Time limit", "2 seconds")
    press(page, "Make the plan")
    expect(page.get_by_text("Your plan is ready")).to_be_visible()
    press(page, "See the schedule")

    expect(page.locator(BARS).nth(163)).to_be_attached()
    expect(page.locator(f"{BARS}[aria-label*='Starts: Mon 4 Jan 2027 08:00']").first).to_be_attached()
    expect(metric(page, "Late orders")).to_have_text("0 of 41")
    page.get_by_text("By order").click()
    expect(page.locator(".role-axis-label text", has_text="B014")).to_be_visible()

    go_to(page, "Hand over")
    schedule = list(csv.DictReader(download(page, "Schedule (CSV)").decode("utf-8-sig").splitlines()))
    assert len(schedule) == 164
    zipfile.ZipFile(io.BytesIO(download(page, "Whole plan (zip of CSV)"))).extractall(tmp_path)
    assert engine.check(engine.load(FASTENERS), tmp_path) == []


def test_a_run_survives_a_change_of_page_and_stop_keeps_its_plan(page, address):
    page.goto(f"{address}/plan")
    choose(page, "Time limit", "10 minutes")
    press(page, "Make the plan")
    expect(page.get_by_text("Planning: Automatic")).to_be_visible()
    expect(metric(page, "Overtime cost, best so far")).to_contain_text("THB")
    go_to(page, "Data")
    expect(page.get_by_text("Planning: Automatic")).to_be_visible()
    go_to(page, "Plan")
    press(page, "Stop")
    expect(page.get_by_text("Your plan is ready")).to_be_visible()
    expect(metric(page, "Late orders")).to_have_text("0 of 41")


def test_bad_files_show_every_problem_and_the_old_data_stays(page, address):
    page.goto(f"{address}/data")
    orders = "order,quantity,route\nA,many,M1\nA,1,M7\nB,![x](/x.png) :smile: www.example.org,M1"
    upload(page, files_of(orders=orders, machines=PER_MINUTE, routings="product,machine,time\nP,M1,-5"))
    expect(page.get_by_text("6 problems to mend")).to_be_visible()
    problems = page.get_by_test_id("stTable").first
    expect(problems.get_by_role("row").nth(1)).to_contain_text(
        "orders.csv, row 2, column quantity“many” is not a number.Write digits"
    )
    expect(problems).to_contain_text(
        "![x](/x.png) :smile: www.example.org".replace(":s", ":\u2060s").replace("www", "www\u2060")
    )
    assert problems.locator("img, a").count() == 0
    go_to(page, "Schedule")
    expect(page.get_by_text("Fastener plant (sample)")).to_be_visible()
    expect(page.locator(BARS).first).to_be_attached()


def test_a_missing_start_is_offered(page, address):
    page.goto(f"{address}/data")
    upload(page, files_of(orders="order\nA", machines=PER_MINUTE, shifts=DAY_SHIFT))
    press(page, "Use this start")
    expect(page.get_by_text("Your plant · 1 order")).to_be_visible()


def type_in_first_rows(page, column, texts):
    grid = page.locator("[data-testid=stDataFrame]:visible")

    def wait_for_focus(column, row):
        # The grid moves its focus a frame or more late, and a key that comes sooner goes to the tabs.
        expect(grid.get_by_test_id(f"glide-cell-{column + 1}-{row}")).to_be_focused()

    grid.scroll_into_view_if_needed()
    grid.click(position={"x": 60, "y": 52})
    for passed in range(column):
        wait_for_focus(passed, 0)
        page.keyboard.press("ArrowRight")
    wait_for_focus(column, 0)
    for row, text in enumerate(texts):
        page.keyboard.press("Enter")
        page.locator("#portal textarea").fill(text)
        page.keyboard.press("Enter")
        wait_for_focus(column, row + 1)
        settle(page)


def test_edits_in_a_row_all_count_and_mark_the_plan_stale(page, address):
    page.goto(address)
    expect(page.locator(BARS).first).to_be_attached()
    go_to(page, "Data")
    type_in_first_rows(page, 3, ["11", "12", "13"])
    for table in ("Machines", "Orders"):
        page.get_by_role("tab", name=table).click()
        settle(page)
    type_in_first_rows(page, 3, ["21"])
    go_to(page, "Schedule")
    expect(page.get_by_text("The data has changed since this plan was made")).to_be_visible()
    go_to(page, "Data")
    orders = zipfile.ZipFile(io.BytesIO(download(page, "These tables (zip of CSV)"))).read("orders.csv")
    assert [row["quantity"] for row in csv.DictReader(orders.decode("utf-8-sig").splitlines())][:4] == [
        "21",
        "12",
        "13",
        "30000",
    ]


# The variants of one case need no more than its fullest.
KINDS_OF_SAMPLE = [
    sample
    for sample in samples()
    if not sample.title.startswith(("Fastener test problem", "Assembly", "Capital goods"))
    or sample.folder.name in ("assembly-flexible-pm", "capital-goods-extra-large")
]


@pytest.mark.parametrize("sample", KINDS_OF_SAMPLE, ids=lambda sample: sample.folder.name)
def test_every_screen_with_every_kind_of_sample(page, address, sample):
    open_sample(page, address, sample.title)
    go_to(page, "Overtime and cost")
    expect(page.get_by_role("columnheader", name="One due-date list")).to_be_visible()
    go_to(page, "Compare")
    choose(page, "Time limit for each", "2 seconds")
    press(page, "Compare")
    expect(page.get_by_role("row").filter(has_text="Automatic")).to_contain_text("Best")
    page.get_by_role("tab", name="One figure").click()
    expect(marks(page, "Plan: ").and_(page.locator(BARS))).to_have_count(4)
    press(page, "Use this plan")
    page.get_by_role("heading", name="Schedule", exact=True).wait_for()
    # Streamlit draws a chart of more than a thousand rows on a canvas.
    expect(page.locator(BARS).nth(15).or_(page.locator("[data-testid=stVegaLiteChart] canvas")).first).to_be_attached()
    settle(page)


def test_a_method_that_cannot_take_the_plant_says_so_before_the_run(page, address):
    page.goto(f"{address}/plan")
    choose(page, "Method", "Linear solver")
    expect(page.get_by_text("mip cannot plan a plant with shifts. Use auto, search or cp-sat.")).to_be_visible()
    expect(page.get_by_role("button", name="Make the plan")).to_be_disabled()
