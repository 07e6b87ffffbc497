"""An interval that is shown holds the one that was computed, and is barely wider."""

import random
from fractions import Fraction

import pytest

from commutant.cli.tables import dimension_table
from commutant.core.counting.intervals import confidence_interval
from commutant.exports.tables import table_pieces
from commutant.writers.intervals import as_fractions, in_per_cent

BILLION = 10**9
# 412 of the 512 matrices of size 3 over GF(2) are cyclic, which is 80.46875%.
CYCLIC = BILLION * 412 // 512


def number(text):
    return Fraction(text[:-1]) / 100 if text.endswith("%") else Fraction(text)


def samples():
    source = random.Random(1)
    for total in (1, 2, 10, 3000, 10**6, BILLION, 10**13):
        for count in {1, total, max(total - 1, 1), min(7, total), source.randint(1, total)}:
            yield count, total


@pytest.mark.parametrize("write", [in_per_cent, as_fractions])
def test_the_ends_are_rounded_outwards_by_less_than_a_tenth_of_the_width(write):
    for count, total in samples():
        ends = confidence_interval(count, total)
        low, high = map(Fraction, ends)
        shown_share, shown_low, shown_high = map(number, write(count / total, ends))
        slack = (high - low) / 10
        assert low - slack < shown_low <= low < high <= shown_high < high + slack
        assert 0 < shown_low <= shown_share <= shown_high <= 1


def test_a_billion_draws_show_an_interval_around_the_true_share():
    counts = {3: CYCLIC, 5: BILLION - CYCLIC}
    table = dimension_table(counts, {d: confidence_interval(count, BILLION) for d, count in counts.items()})
    # 1.96·√(p(1 − p)/N) is 0.002457%.
    assert "80.4662% to 80.4713%" in table


def test_latex_rounds_outwards_and_csv_keeps_every_digit():
    record = {"share": 0.5, "share_low": 0.4999999876, "share_high": 0.5000000123}
    latex, csv = ("".join(table_pieces(kind, list(record), [record], "")) for kind in ("latex", "csv"))
    assert "0.500000000 & 0.499999987 & 0.500000013" in latex
    assert "0.5,0.4999999876,0.5000000123" in csv
