"""`count` with conditions, against published numbers, brute force, and a census of the whole space."""

import json
import random
from fractions import Fraction
from pathlib import Path

import pytest
import stored

from commutant import CheckError, InputError, count
from commutant.core.counting import cycle_index, restrictions
from commutant.core.options.conditions import CONDITIONS
from commutant.service.queries import sum_rows
from commutant.service.searched_jobs import Query

DATA = Path(__file__).parents[2] / "data"
BRUTE_FORCE = json.loads((DATA / "conditions.json").read_text())
PUBLISHED = {each["source"]: each.get("by_n") for each in json.loads((DATA / "published.json").read_text())}


def keywords(flags):
    words = [option.split() for option in flags.split("--")[1:]]
    return {name.removeprefix("not-"): int(value[0]) if value else "not-" not in name for name, *value in words}


def value_at(polynomial, q):
    return sum(Fraction(c) * q**i for i, c in enumerate(polynomial))


def by_query(database, job, conditions):
    groups = sum_rows(database, Query.of(job=job.id, **conditions), "dimension", print)
    return {group["dimension"]: group["count"] for group in groups}, sum(group["rows"] for group in groups)


@pytest.mark.parametrize("case", BRUTE_FORCE, ids=lambda case: f"{case['family']}-{case['n']}-{case['q']}")
def test_queries_and_counts_agree_with_brute_force(case, database):
    entries = tuple(case.get("entries", ())) or None
    job = stored.census(database, n=case["n"], field=case["q"], family=case["family"], entries=entries)
    for flags, right in case["conditions"].items():
        dimensions, classes = by_query(database, job, keywords(flags))
        assert (sum(dimensions.values()), classes) == (right["matrices"], right["classes"]), flags
        if case["family"] == "all" and not entries:
            counted = count(case["n"], case["q"], **keywords(flags))
            assert (counted.matches, counted.matching_classes) == (right["matrices"], right["classes"]), flags


@pytest.mark.parametrize(
    ("source", "quantity", "conditions"),
    [
        ("OEIS A006951", "matching_classes", {"invertible": True}),
        ("OEIS A053722", "matches", {"satisfies": "x^2-1"}),
        ("OEIS A346165", "matches", {"invertible": True, "separable": True}),
    ],
)
def test_published_sequences(source, quantity, conditions):
    for n, right in PUBLISHED[source].items():
        assert getattr(count(int(n), 2, **conditions), quantity) == right


def random_conditions(source, n, q):
    def polynomial(degree):
        return [*(source.randrange(q) for _ in range(degree)), 1]

    values = {
        "dimension": f"{source.randint(n, n + 3)}..",
        "max_dimension": source.randint(n, n * n),
        "characteristic_polynomial": polynomial(n),
        "minimal_polynomial": polynomial(source.randint(1, n)),
        "satisfies": polynomial(source.randint(1, 2 * n)),
        "matrix": [[source.randrange(q) for _ in range(n)] for _ in range(n)],
        "rank": source.randint(0, n + 1),
        "factors": source.randint(0, n),
        "det": source.randrange(q),
        "trace": source.randrange(q),
        "order": source.choice([1, 2, 3, 4, 5, 6, 7, 8, 12, 13, 15, 24, 26, 31, 63, 124, 255]),
    }
    flags = [name for name, each in CONDITIONS.items() if each.kind.name == "FLAG" and name != "real"]
    values |= {name: source.random() < 0.5 for name in flags}
    return {name: values[name] for name in source.sample(sorted(values), source.choice([1, 2, 2, 3, 4]))}


@pytest.mark.parametrize(
    ("n", "q", "url"),
    [(1, 5, "sqlite"), (2, 9, "postgresql"), (3, 3, "sqlite"), (3, 4, "sqlite"), (4, 2, "postgresql")],
    indirect=["url"],
)
def test_a_census_of_a_whole_space_agrees_on_any_conditions(n, q, database):
    job = stored.census(database, n=n, field=q)
    source = random.Random(n * q)
    for _ in range(40):
        conditions = random_conditions(source, n, q)
        counted = count(n, q, **conditions)
        assert (counted.dimensions, counted.matching_classes) == by_query(database, job, conditions), conditions


@pytest.mark.parametrize(
    "conditions",
    [
        {"irreducible": True},
        {"invertible": True, "semisimple": False},
        {"split": True, "semisimple": True, "rank": 3},
        {"satisfies": "x^3-x^2", "cyclic": False},
        {"det": 0, "factors": 2, "unipotent": False},
        {"order": 1},
    ],
)
def test_polynomials_hold_over_every_field(conditions):
    polynomials = count(4, **conditions)
    for q in (3, 4, 7):
        counted = count(4, q, **conditions)
        assert value_at(polynomials.matches, q) == counted.matches
        assert value_at(polynomials.matching_classes, q) == counted.matching_classes
        assert {d: value_at(f, q) for d, f in polynomials.dimensions.items() if value_at(f, q)} == counted.dimensions


def test_known_polynomials():
    assert count(4, nilpotent=True).matches == [0] * 12 + [1]  # Fine and Herstein
    assert count(3, invertible=True).matching_classes == [0, -1, 0, 1]


@pytest.mark.parametrize(
    ("conditions", "reason"),
    [
        ({"order": 3}, "roots of unity"),
        ({"det": 1}, "n-th roots"),
        ({"trace": 0}, "characteristic divides"),
        ({"satisfies": "x^2-1"}, "equal in some characteristic"),
        ({"charpoly": "x^2+1"}, "factors depends on q"),
        ({"real": True}, "only over Q"),
        ({"count": 2}, "rows of a job"),
    ],
)
def test_what_has_no_polynomial_is_refused_with_the_reason(conditions, reason):
    with pytest.raises(InputError, match=reason):
        count(2, **conditions)


def test_a_wrong_restriction_is_caught_by_the_listed_classes(monkeypatch):
    monkeypatch.setattr(restrictions, "_X", (1, 1))
    with pytest.raises(CheckError, match="listed-classes"):
        count(20, 3, nilpotent=True, satisfies="x^2")


def test_a_wrong_series_is_caught_at_the_full_size(monkeypatch):
    right = cycle_index._primary_series

    def wrong(size, base, partitions):
        series = right(size, base, partitions)
        return [*series[:-1], 2 * series[-1]] if size == 21 and partitions != cycle_index.Partitions() else series

    monkeypatch.setattr(cycle_index, "_primary_series", wrong)
    monkeypatch.setattr(cycle_index, "_power", cycle_index._power.__wrapped__)
    with pytest.raises(CheckError, match="'matches'"):
        count(21, 2, cyclic=True)
