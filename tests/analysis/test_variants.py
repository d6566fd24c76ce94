from dataclasses import replace

import pytest

from engine._analysis.comparison import with_best_bounds
from engine._analysis.quality import gap_to_bound
from engine._analysis.variants import findings, variants_of, with_shared_plans
from engine._methods.parameters import MethodError
from tests.helpers import plan, plan_until, plant_of, sample

TABLES = {
    "orders": "order\nA\nB",
    "machines": "machine\nM1\nM2",
    "routings": "product,step,machine,time\nA,1,M1,60\nB,1,M1,60\nB,1,M2,50",
    "maintenance": "machine,duration,earliest_end,latest_end\nM1,30,30,30",
}


def test_the_variants_of_the_assembly_shop_are_its_four_cases():
    for variant, plant in variants_of(sample("assembly-flexible-pm"), {}).items():
        case = sample(f"assembly-{variant.name}")
        assert (plant.operations, plant.machines, plant.features) == (case.operations, case.machines, case.features)


def test_what_flexibility_saves_and_maintenance_costs():
    results = with_shared_plans(
        [plan(plant, "cp-sat", time_limit=60) for plant in variants_of(plant_of(**TABLES), {}).values()]
    )
    assert {variant.name: result.values[0] / 60 for variant, result in results.items()} == {
        "fixed": 120,
        "fixed-pm": 150,
        "flexible": 60,
        "flexible-pm": 90,
    }
    assert list(findings(results)) == [
        "Without maintenance, the choice of machines lowers plan length by 1 h (50%).",
        "With maintenance, the choice of machines lowers plan length by 1 h (40%).",
        "With fixed machines, maintenance raises plan length by 30 min (25%).",
        "With alternative machines, maintenance raises plan length by 30 min (50%).",
    ]


def test_steps_can_be_fixed_on_their_quickest_machine():
    fixed, *_ = variants_of(plant_of(**TABLES), {"fixed_on": "quickest"}).values()
    assert [operation.options[0].machine for operation in fixed.operations] == ["M1", "M2"]


def test_one_rule_gives_two_variants_and_none_a_refusal():
    assert [variant.name for variant in variants_of(sample("machining-cell"), {})] == ["fixed", "flexible"]
    assert [variant.name for variant in variants_of(sample("assembly-fixed-pm"), {})] == ["fixed", "fixed-pm"]
    with pytest.raises(MethodError, match="no variants"):
        variants_of(sample("assembly-fixed"), {})


def test_a_looser_variant_never_shows_a_worse_plan():
    without, serviced = variants_of(sample("assembly-fixed-pm"), {}).values()
    poor = plan(without, "lpt")
    good = plan_until(serviced, lambda values: values < poor.values, "search")
    assert poor.values > good.values
    first, second = with_shared_plans([poor, good]).values()
    assert (first.values, first.plan.services) == (second.values, ())


def test_every_result_is_measured_by_the_best_bound():
    cell = sample("machining-cell")
    rule, proof = with_best_bounds([plan(cell, "edd"), plan(cell, "cp-sat", time_limit=300)])
    assert (gap_to_bound(rule), gap_to_bound(proof)) == ("38%", "0%")  # 913 against 665
    assert gap_to_bound(replace(rule, bounds=(0, 0))) == "15 h 13 min"
    assert gap_to_bound(replace(proof, bounds=(proof.values[0], proof.values[1] / 2))) == "100% in plan length"
