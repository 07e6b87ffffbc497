"""Elements and polynomials as people read them, in plain text or in LaTeX. GF(p^k) is written in its generator α.

>>> from commutant.core.fields import parse_field
>>> words = Wording(parse_field(4))
>>> words.polynomial((3, 2, 1)), words.field_name()
('x^2 + αx + α + 1', 'GF(4), where α^2 + α + 1 = 0')
>>> Wording(parse_field(5), latex=True).factored([((1, 1), 2), ((2, 0, 1), 1)])
'(x - 4)^{2}(x^{2} + 2)'
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from commutant.core.fields import Field
from commutant.core.fields.extension import ExtensionField
from commutant.core.values import Entry, digits

# Monic polynomials, constant first, each with its exponent.
Factors = Sequence[tuple[Sequence[Entry], int]]


def sum_of_terms(coefficients: Iterable[str], power: Callable[[int], str], times: str = "") -> str:
    """Return Σ coefficient·power(i), highest first, from coefficients that start with the constant."""
    terms = []
    for i, coefficient in enumerate(coefficients):
        if coefficient != "0":
            sign, size = ("-", coefficient[1:]) if coefficient.startswith("-") else ("", coefficient)
            factor = "" if size == "1" else f"({size}){times}" if " + " in size or "/" in size else size + times
            terms.append(sign + factor + power(i) if i else coefficient)
    return " + ".join(reversed(terms)).replace("+ -", "- ") or "0"


def coordinates(field: Field, entry: Entry) -> list[str]:
    """Return the coefficients of an element of GF(p^k) as a polynomial in the generator."""
    p = field.characteristic
    return [str(int(entry) // p**i % p) for i in range(field.degree)]


@dataclass(frozen=True)
class Wording:
    """The words for one field's plain entries. LaTeX is for mathematics mode."""

    field: Field
    latex: bool = False

    def field_name(self) -> str:
        """Return the field's name, and what α is."""
        order = self.field.order
        name = (rf"\mathrm{{GF}}({order})" if order else r"\mathbf{Q}") if self.latex else self.field.name
        if not isinstance(self.field, ExtensionField):
            return name
        where = r": \quad" if self.latex else ", where"
        return f"{name}{where} {self._in_alpha(map(str, self.field.modulus))} = 0"

    def element(self, entry: Entry) -> str:
        """Return an element."""
        if self.field.degree > 1:
            return self._in_alpha(coordinates(self.field, entry))
        text = digits(entry) if isinstance(entry, int) else str(entry)
        if self.latex and "/" in text:
            numerator, denominator = text.removeprefix("-").split("/")
            sign = "-" if text.startswith("-") else ""
            return rf"{sign}\frac{{{numerator}}}{{{denominator}}}"
        return text

    def polynomial(self, coefficients: Sequence[Entry]) -> str:
        """Return a polynomial in x, given constant first."""
        words = {c: self.element(c) for c in set(coefficients)}
        return sum_of_terms(
            map(words.__getitem__, coefficients), lambda i: self._power("x", i), " " if self.latex else ""
        )

    def factored(self, factors: Factors) -> str:
        """Return a product of powers."""
        texts = [(self._factor(f), exponent) for f, exponent in factors]
        if len(texts) == 1 and texts[0][1] == 1:
            return texts[0][0]
        return "".join(self._power(text if text == "x" else f"({text})", exponent) for text, exponent in texts)

    def _factor(self, f: Sequence[Entry]) -> str:
        """A linear factor shows its root, as on the diagonal of the Jordan form, unless that takes more digits."""
        if len(f) == 2 and f[0] and self.field.characteristic > 2:
            root = self.element(int(self.field.negative(self.field.array(f))[0]))
            if self.field.degree > 1 or len(root) <= len(str(f[0])):
                return f"x - ({root})" if " + " in root else f"x - {root}"
        return self.polynomial(f)

    def _in_alpha(self, coefficients: Iterable[str]) -> str:
        return sum_of_terms(coefficients, lambda i: self._power(r"\alpha" if self.latex else "α", i))

    def _power(self, base: str, exponent: int) -> str:
        return base if exponent == 1 else f"{base}^{{{exponent}}}" if self.latex else f"{base}^{exponent}"
