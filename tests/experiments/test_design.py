import pytest

from engine._experiments.design import Design, Factor, subject_of
from engine._experiments.presets import PRESETS
from engine._methods.parameters import MethodError
from engine._tables.sources import read_files
from engine._tables.validation import build_plant
from tests.helpers import PER_MINUTE, files_of

ORDERS = "order,quantity,due\nA,30,30\nB,10,35\nC,20,60"


def subject(orders=ORDERS):
    book = read_files("test", files_of(orders=orders, machines=PER_MINUTE))
    return subject_of(book, build_plant(book))


def test_a_full_factorial_seed_by_seed_with_each_parameter_for_the_methods_that_have_it():
    plants = {"one": subject(), "two": subject("order\nA")}
    design = Design(
        plants, ["edd", "frog-leaping"], [Factor("frogs/generations", ("10/2", "20 / 1"))], {"scheme": "active"}, (1, 2)
    )
    assert [factor.name for factor in design.factors] == ["plant", "method", "frogs/generations"]
    assert [run.request.seed for run in design.runs] == [1] * 8 + [2] * 8
    assert len({run.levels for run in design.runs}) == 8
    assert design.runs[0].request.parameters == {"scheme": "active"}
    assert design.runs[3].request.parameters == {"frogs": "20", "generations": "1"}
    assert {run.request.objective for run in design.runs} == {"on-time"}


def test_a_run_is_known_by_its_data_and_its_settings_however_they_are_written():
    def key(orders=ORDERS, **options):
        return Design({"plant": subject(orders)}, ["frog-leaping"], **options).runs[0].key

    assert key() == key(fixed={"frogs": "50.0"}, time_limit=10, objective="on-time")
    others = [key(ORDERS + "1"), key(fixed={"frogs": "51"}), key(seeds=[2]), key(time_limit=5), key(objective="cost")]
    assert len({key(), *others}) == 6


@pytest.mark.parametrize(("name", "cells"), [("frog-leaping", 27), ("fuzzy-loading", 64)])
def test_presets(name, cells):
    preset = PRESETS[name]
    assert len({run.key for run in Design({"plant": subject()}, [preset.method], preset.factors).runs}) == cells


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"varied": [Factor("frogs", ("50", "6"))]}, "need 10 frogs, not 6"),
        ({"varied": [Factor("frogs", ("50", "50"))]}, "each only once"),
        ({"varied": [Factor("frogs", ())]}, "at least one level"),
        ({"varied": [Factor("frogs/generations", ("50",))]}, "needs 2 parts"),
        ({"varied": [Factor("frogs", ("50",))], "fixed": {"frogs": "20"}}, "frogs is set twice"),
        ({"varied": [Factor("scheme", ("active",))]}, "None of these methods has a parameter “scheme”"),
        ({"seeds": range(10**12)}, "Drop some levels"),
        ({"seeds": range(0)}, "at least one seed"),
    ],
)
def test_a_bad_design_is_refused_before_any_run(options, message):
    with pytest.raises(MethodError, match=message):
        assert Design({"plant": subject()}, ["frog-leaping"], **options).runs
