"""`python -m commutant`."""

from commutant.cli import main

main()
