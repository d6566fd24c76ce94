import re

import pytest

from engine._methods import METHODS
from engine._model.objectives import OBJECTIVES
from engine._tables.reference import reference_page
from tests.helpers import ROOT

DOCS = ROOT / "docs"


def test_the_column_reference_is_current():
    assert (DOCS / "columns.md").read_text("utf-8") == reference_page()


def test_every_method_and_objective_is_described():
    text = (DOCS / "planning.md").read_text("utf-8")
    assert [name for name in (*METHODS, *OBJECTIVES) if f"`{name}`" not in text] == []


def test_each_parameter_of_a_published_method_is_described_with_its_default():
    text = (DOCS / "published-methods.md").read_text("utf-8")
    rows = [
        f"| `{one.name}` | {one.default} |" for method in METHODS.values() if method.study for one in method.parameters
    ]
    assert [row for row in rows if row not in text] == []


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted(DOCS.glob("*.md"))], ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#:]+)[)#]", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_python_example_runs(tmp_path, monkeypatch, capsys):
    (example,) = re.findall(r"```python\n(.*?)```", (DOCS / "python.md").read_text("utf-8"), re.DOTALL)
    monkeypatch.chdir(tmp_path)
    exec(example.replace('"sample_data', f'"{ROOT.as_posix()}/sample_data').replace("time_limit=10", "time_limit=0.2"))
    assert capsys.readouterr().out.startswith("feasible 0 ")
