"""All that the choice of an engine depends on. It is known without compiling anything."""

from dataclasses import dataclass

from commutant.core.fields import Field
from commutant.core.kernels.shape import MAX_N, MAX_ORDER, largest_entry
from commutant.core.measures.tally import TallyKind


@dataclass(frozen=True)
class Workload:
    """`size` matrices, n×n, to be tallied by `tally_kind`.

    Over Q, the entries have an absolute value of at most `bound` once their denominators are cleared.
    """

    field: Field
    n: int
    tally_kind: TallyKind
    size: int
    bound: int = 0

    @property
    def slow_reason(self) -> str | None:
        """The notice that no kernel serves these matrices, if none does."""
        if self.n > MAX_N or (self.field.order or 0) > MAX_ORDER:
            limit = f"n up to {MAX_N}, and Q or finite fields of order below 2^31"
        elif self.bound > largest_entry(self.n):
            limit = f"numerators of up to {largest_entry(self.n).bit_length() - 1} bits at this size"
        else:
            return None
        return f"The fast kernels take {limit}, so this census falls back to the general route, which is much slower."

    @property
    def one_by_one_nanoseconds(self) -> float:
        """A rough time for one matrix without a kernel."""
        return 20_000 + 600 * self.n**3

    @property
    def representative_seconds(self) -> float:
        """The planner's time for one matrix. Fewer representatives are cyclic than matrices of the family."""
        n = self.n
        if self.field.order == 2:
            return 5e-9 if n <= 7 else (3e-11 if n <= 10 else 1e-10) * n**3
        return 1e-9 * n**3 if self.field.order is None else 5e-10 * n**3

    @property
    def nanoseconds(self) -> float:
        """A rough time for one matrix. No result depends on it."""
        n = self.n
        q = self.field.order
        if self.slow_reason:
            return self.one_by_one_nanoseconds * (1 if q else 4)
        if q is None:
            primes = 1 + n * (n * self.bound).bit_length() // 30
            return primes * (40 + n**3 / 5) * (1 if primes < 4 else primes / 2)
        if q == 2 and n <= 10:
            return 1 + n**3 / 100
        if q == 3 or self.field.characteristic == 2:
            return 10 + n**3 * (2.5 if q == 3 else self.field.degree**2) / 32
        return 1 + n**3 * self.field.degree**2 * (1 if self.field.characteristic < 2**15 else 8) / 8
