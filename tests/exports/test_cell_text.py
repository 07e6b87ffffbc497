"""Values of a row as people read them."""

import subprocess
import sys


def test_a_coefficient_may_be_longer_than_pythons_limit_on_digits():
    script = "from commutant.exports.tables import cell_text\n"
    script += "print(cell_text('minimal_polynomial', [10**5000, 1], 'Q'))"
    assert subprocess.check_output([sys.executable, "-Pc", script], text=True) == "x + 1" + "0" * 5000 + "\n"
