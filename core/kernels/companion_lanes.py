"""Brings a matrix in each lane or bit of a vector to block companion form, and tests for its invariant factors.

A *pass* is Danilevsky's elimination. Basis vector s becomes A times vector s − 1 if that is independent of those
before it. Otherwise a block ends, and vector s is a new generator. So A becomes block upper triangular, and its last
column in block k says gₖ(A)·vₖ = Σ hᵢₖ(A)·vᵢ, summed over i < k. If gₖ divides every such hᵢₖ and gᵢ, then the
vₖ − Σ (hᵢₖ/gₖ)(A)·vᵢ generate a direct sum, and the gₖ are the invariant factors. Nothing else is ever accepted.

The test passes once every block is as long as it can be. If it fails, the next pass works on the transpose of the
result. There the last vector of a block, plus anything from later blocks, has an order that the block's g divides. So
the first block that is too short never shrinks, and a pseudo-random choice soon makes it grow.

Layout: entry (i, j) is number j·n + i. The ones below the diagonal are left out until `finish`, so that a column which
ends no block is zero. Branches depend only on whether any lane needs them. A late sum holds at most n products.
"""

from collections.abc import Iterator
from operator import xor

from commutant.core.kernels.builder.arithmetic import BaseEmitter, Number, Numbers
from commutant.core.kernels.builder.ir import INDEX, Memory, Operand, Value


class CompanionPass:
    """Emits passes over the matrix `a`, in place."""

    def __init__(self, f: BaseEmitter, n: int, a: Numbers) -> None:
        self.code = code = f.code
        self.f = f
        self.n = n
        self.a = a
        self.kind = a.memory.type
        self.zero = f.constant(self.kind, 0)
        self.one = f.constant(self.kind, 1)
        self._short = n * f.k**2 <= 64
        self.state = code.variable(INDEX, 1)
        self.never = code.value(self.kind, 0)
        self.always = code.value(self.kind, -1)
        # The mask that a block goes on after a basis vector. It is clear for n places before the first.
        self.goes_on = code.array(self.kind, 2 * n).at(n)
        for i in code.count(0, n):
            self.goes_on[i - n] = 0
        # The mask that a block ended there in the pass before.
        self.ended = code.array(self.kind, n)
        # The next basis vector. It is indexed by variables, so it stays in memory.
        self.c = f.array(self.kind, n)

    def run(self, first: Value) -> None:
        """Make a pass. Unless it is the `first`, `a` is the transpose of a finished one."""
        code = self.code
        f = self.f
        n = self.n
        for i in self.rows():
            self.goes_on[i] = 0
        for i in code.count(0, n - 1):
            self.ended[i] = first.choose(self.always, f.zero_mask(self.a[(i + 1) * n + i]))
        self.ended[n - 1] = self.always
        for s in code.count(0, n):
            fresh = self._take_column(s)
            with code.when(fresh.any()):
                self._take_generator(s, fresh)
            for i in self._while_unpivoted(s):
                swap = f.zero_mask(self.c[s]) & ~f.zero_mask(self.c[i])
                with code.when(swap.any()):
                    self._swap(s, i, swap)
            self._change_basis(s)

    def finish(self) -> None:
        """Write the ones below the diagonal."""
        for j in self.code.count(0, self.n - 1):
            self.a[j * (self.n + 1) + 1] = self.f.choose(self.ends(j), self.zero, self.one)

    def ends(self, j: Operand) -> Value:
        """Return the mask that basis vector j is the last of its block."""
        return ~self.goes_on[j]

    def rows(self) -> Iterator[Operand]:
        """Return a loop over n things, which is unrolled unless that makes much code."""
        return self.code.range(self.n, unroll=self._short)

    def _take_column(self, s: Value) -> Value:
        """Move column s − 1 to c in the lanes where it is independent, and return the mask that it is not."""
        code = self.code
        f = self.f
        n = self.n
        fresh = code.variable(self.kind, -1)
        with code.when(s.differs(0)):
            column = (s - 1) * n
            for i in code.count(s, n):
                fresh.set(fresh.get() & f.zero_mask(self.a[column + i]))
            for row in self.rows():
                self.c[row] = self.a[column + row]
                self.a[column + row] = f.choose(fresh.get(), self.c[row], self.zero)
            self.goes_on[s - 1] = ~fresh.get()
        return fresh.get()

    def _take_generator(self, s: Value, fresh: Value) -> None:
        """Let c be the vector that ended the old block at s, plus a pseudo-random one from the blocks after it."""
        code = self.code
        f = self.f
        for i in code.count(0, s):
            self.c[i] = f.choose(fresh, self.zero, self.c[i])
        after = code.variable(self.kind, 0)
        for i in code.count(s, self.n):
            last = self.ended[i]
            entry = f.choose(after.get(), f.random(self.kind, self.state), f.choose(last, self.one, self.zero))
            self.c[i] = f.choose(fresh, entry, self.c[i])
            after.set(after.get() | last)

    def _while_unpivoted(self, s: Value) -> Iterator[Value]:
        below = self.code.variable(INDEX, s + 1)
        with self.code.loop() as stop_if:
            stop_if(below.get().equals(self.n) | ~self.f.zero_mask(self.c[s]).any())
            yield below.get()
            below.set(below.get() + 1)

    def _swap(self, s: Value, i: Value, mask: Value) -> None:
        """Exchange basis vectors s and i. The columns before s are zero in both of their rows."""

        def exchange(numbers: Numbers, one: Operand, other: Operand) -> None:
            x = numbers[one]
            y = numbers[other]
            flips = [(a ^ b) & mask for a, b in zip(x, y, strict=True)]
            numbers[one], numbers[other] = tuple(map(xor, x, flips)), tuple(map(xor, y, flips))

        exchange(self.c, s, i)
        for j in self.code.count(s, self.n):
            exchange(self.a, j * self.n + s, j * self.n + i)
        for row in self.rows():
            exchange(self.a, s * self.n + row, i * self.n + row)

    def _change_basis(self, s: Value) -> None:
        """Make c basis vector s: row operations rewrite each column, and column s becomes A·c."""
        code = self.code
        f = self.f
        n = self.n
        a = self.a
        c = self.c
        scale = f.multiplier(f.negative(f.reciprocal(c[s])))
        image = f.array(self.kind, n)
        change = f.array(self.kind, n)
        image[0] = self.zero
        for i in code.range(n - 1, unroll=self._short):
            image[i + 1] = f.choose(self.ends(i), self.zero, c[i])
        for j in code.count(0, s):
            with code.when(self.ends(j).any()):
                weight = f.multiplier(c[j])
                # Column j is zero below row j.
                for low, high in ((0, n // 2), (n // 2, n)):
                    with code.when(~(j < low)):
                        for i in code.range(high - low, unroll=self._short):
                            image[low + i] = f.add_product(image[low + i], weight, a[j * n + low + i])
        # A column x becomes x − (c − eₛ)·xₛ/cₛ.
        pivot = c[s]
        c[s] = f.add(pivot, f.negative(self.one))
        for i in self.rows():
            change[i] = c[i]
        c[s] = pivot
        # Three loops have shorter chains of instructions than one, and so overlap better.
        factors = f.array(self.kind, n)
        for j in code.count(s, n):
            factors[j] = f.reduced(f.add_product(self.zero, scale, a[j * n + s]))
        for j in code.count(s, n):
            factor = f.multiplier(factors[j])
            for i in self.rows():
                a[j * n + i] = f.reduced(f.add_product(a[j * n + i], factor, change[i]))
        for j in code.count(s, n):
            weight = f.multiplier(c[j])
            for i in self.rows():
                image[i] = f.add_product(image[i], weight, a[j * n + i])
        for i in self.rows():
            a[s * n + i] = f.reduced(image[i])


class Blocks:
    """Emits what is read from the result of a pass: the polynomials of its blocks, and the test that accepts them."""

    def __init__(self, form: CompanionPass) -> None:
        self.form = form
        self.code = form.code
        self.f = form.f
        self.n = form.n
        self.kind = form.kind
        code = self.code
        f = self.f
        n = self.n
        # Minus the coefficient of each block's g, at each of its basis vectors.
        self.negated = f.array(self.kind, n)
        for i in form.rows():
            self.negated[i] = form.a[(n - 1) * n + i]
        for j in code.count_down(0, n - 1):
            with code.when((ends := form.ends(j)).any()):
                for i in code.count(0, j + 1):
                    self.negated[i] = f.choose(ends, form.a[j * n + i], self.negated[i])

    def coefficient(self, i: Operand) -> Number:
        """Return coefficient i of a record."""
        return self.f.negative(self.negated[i])

    def accepted(self) -> Value:
        """Return the mask that the blocks' polynomials are the invariant factors."""
        code = self.code
        form = self.form
        accepted = code.variable(self.kind, -1)
        earlier = code.variable(self.kind, 0)
        for last in code.count(1, self.n):
            earlier.set(earlier.get() | form.ends(last - 1))
            with code.when((later := form.ends(last) & earlier.get() & accepted.get()).any()):
                accepted.set(accepted.get() & (~later | self._divides(last, later)))
        return accepted.get()

    def _divides(self, last: Value, wanted: Value) -> Value:
        """Return the mask that the g of the block that ends at `last` divides each h above it and each g before it.

        All are divided in one sweep from the top. The leading 1 of a g stands where the next block starts.
        """
        code = self.code
        f = self.f
        form = self.form
        n = self.n
        zero = self.form.zero
        inside, falling, terms = self._divisor(last, wanted)
        # A block that is longer than all before it together divides none of them.
        exact = code.variable(self.kind, ~inside[terms])
        minus_one = f.negative(form.one)
        dividends = (Numbers(form.a.memory.at(last * n * f.k), f.k), self.negated)
        quotients = f.array(self.kind, 4 * n)
        for i in code.count(2 * last + 2, 2 * (last + terms + 1)):
            quotients[i] = zero
        for i in code.count_down(0, last + 1):
            own = inside[(last - i).least(terms)]
            rests = f.array(self.kind, 2)
            for side, dividend in enumerate(dividends):
                rests[side] = f.choose(own, zero, dividend[i])
            # The block of i − 1 holds, up to there, at least as many vectors as g's degree.
            fits = code.variable(self.kind, -1)
            for m in code.count(0, terms):
                factor = f.multiplier(falling[m])
                for both in code.range(2, unroll=f.k <= 4):
                    rests[both] = f.add_product(rests[both], factor, quotients[2 * (i + m + 1) + both])
                fits.set(fits.get() & (~inside[m + 1] | form.goes_on[i - m - 2]))
            starts = form.ends(i - 1)
            above_g = fits.get() & ~starts
            (of_h, of_g) = (f.reduced(rests[side]) for side in range(2))
            long_enough = i.equals(0).choose(form.always, fits.get() | ~starts)
            exact.set(exact.get() & (above_g | f.zero_mask(of_h) & f.zero_mask(of_g)) & long_enough)
            quotients[2 * i] = f.choose(above_g, of_h, zero)
            quotients[2 * i + 1] = f.choose(above_g, of_g, f.choose(starts, minus_one, zero))
        return exact.get()

    def _divisor(self, last: Value, wanted: Value) -> tuple[Memory, Numbers, Value]:
        """Return the masks that vector `last` − m is in its block, minus g's coefficients from the top, and how many
        terms of both matter. The masks have one more."""
        code = self.code
        f = self.f
        form = self.form
        inside = code.array(self.kind, self.n)
        falling = f.array(self.kind, self.n)
        terms = code.variable(INDEX, 0)
        inside[0] = wanted
        with code.loop() as stop_if:
            m = terms.get()
            stop_if(m.equals((last + 1) // 2) | ~inside[m].any())
            falling[m] = f.choose(inside[m], self.negated[last - m], form.zero)
            inside[m + 1] = inside[m] & form.goes_on[last - m - 1]
            terms.set(m + 1)
        return inside, falling, terms.get()
