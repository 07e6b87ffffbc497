"""Whatever a release offered to programs is still there, and gives the same answers. Additions are allowed."""

import ast
import json

from releases import facts, surface
from releases.product import RELEASES

PARTS = ["python", "help", "openapi", "command", "table", "client", "route"]


def read_surface(release):
    recorded = json.loads((release / "surface.json").read_text())
    if release.name == "release-0.2.0":
        # This answer was recorded whole, with its times, as "has {...}" for each job.
        jobs = [ast.literal_eval(fact.removeprefix("has ")) for fact in recorded["command: withdraw"]]
        recorded["command: withdraw"] = list(facts.of_value(jobs))
    return recorded


def test_everything_that_was_released_is_still_offered(tmp_path):
    today = surface.describe(tmp_path)
    faults = []
    for release in RELEASES:
        recorded = read_surface(release)
        assert {subject.partition(":")[0] for subject in recorded} == set(PARTS)
        faults += [
            f"{release.name}, {subject}: {fault}"
            for subject, released in recorded.items()
            for fault in facts.broken(released, today.get(subject, []))
        ]
    assert not faults, "\n".join(faults)


def test_a_signature_may_gain_options_but_not_move_rename_or_demand_arguments():
    def breaks(later):
        return facts.broken(list(facts.of_signature(lambda n, q=2: None)), list(facts.of_signature(later)))

    assert breaks(lambda n=1, q=2, *, twist=None: None) == []
    assert breaks(lambda n, q=3: None) == ["lost: q defaults to 2"]
    assert breaks(lambda n, twist=None, q=2: None) == ["lost: argument 1 is q"]
    assert breaks(lambda n, q=2, *, twist: None) == ["new: requires twist"]
    assert "lost: takes n=" in breaks(lambda size, q=2: None)


def test_an_answer_may_gain_keys_and_checks_but_not_lose_or_change_any():
    trace = {"name": "trace", "passed": True}
    released = {"total": 9, "title": "all", "checks": [trace]}

    def breaks(later):
        return facts.broken(list(facts.of_value(released)), list(facts.of_value(later)))

    assert breaks(released | {"twist": None, "title": "every", "checks": [trace | {"name": "new"}, trace]}) == []
    assert breaks(released | {"total": "9"}) == ["lost: .total = 9"]
    assert breaks({"total": 9, "checks": [trace]}) == ["lost: .title is present", "lost: .title is str"]
    assert "lost: .checks[trace].passed = true" in breaks(released | {"checks": []})
