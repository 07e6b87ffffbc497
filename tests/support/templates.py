"""Random templates that are likely to have moves."""

import random
from fractions import Fraction
from itertools import product

from commutant.core.families.affine import AffineFamily
from commutant.core.families.catalogue import FAMILIES
from commutant.core.fields import parse_field


def family_of(template, q, entries=None):
    field = parse_field(q)
    return AffineFamily(field, template, entries and [field.element(Fraction(entry)) for entry in entries])


def shuffled(template, seed):
    """The template with its rows and columns permuted, and other names for its parameters."""
    grid = [row.replace("a", "x").split() for row in template.splitlines()]
    order = random.Random(seed).sample(range(len(grid)), len(grid))
    return "\n".join(" ".join(grid[i][j] for j in order) for i in order)


def random_template(source, n):
    """A template that is likely to have moves, and is sometimes spoilt in one cell."""
    kind, cells = source.choice(["pattern", "form", "permuted", "named"]), list(product(range(n), repeat=2))
    block = [source.randrange(3) for _ in range(n)]
    rules = {pair: source.choice("***0") for pair in product(range(3), repeat=2)}
    if kind == "pattern":
        strict = source.choice(["*", "0", "1", "d"])
        grid = {(i, j): rules[block[i], block[j]] if block[i] < block[j] else "0" for i, j in cells}
        grid |= {(i, j): "*" for i, j in cells if block[i] == block[j] and rules[block[i], block[i]] == "*"}
        grid |= {(i, i): strict for i in range(n) if grid[i, i] == "0"}
    elif kind == "form":
        sign, diagonal = source.choice([("", "*"), ("", "0"), ("-", "0"), ("1-", "0"), ("", "1")])
        grid = {(i, j): diagonal if i == j else f"{sign * (i > j)}a{min(i, j)}{max(i, j)}" for i, j in cells}
        grid |= {(i, j): "0" for i, j in cells if rules[min(block[i], block[j]), max(block[i], block[j])] == "0"}
    elif kind == "permuted":
        images, transposes, grid = source.sample(range(n), n), source.random() < 0.5, {}
        for i, j in cells:
            form = source.choice(["0", "1", "{}", "{}", "{}", "-{}", "{}+1", "{}+s", "{0}+{0}b"])
            name, shared = f"a{i}{j}", source.random() < 0.3
            while (i, j) not in grid:
                grid[i, j] = form.format(name if shared else f"a{i}{j}")
                i, j = (images[j], images[i]) if transposes else (images[i], images[j])
    else:
        names = sorted(FAMILIES.keys() - ({"symplectic"} if n % 2 else set()))
        rows = FAMILIES[source.choice(names)].template(n).splitlines()
        grid = {(i, j): rows[i].split()[j] for i, j in cells}
    if source.random() < 0.3:
        grid[source.choice(cells)] = source.choice(["0", "1", "*", "a01", "-a12", "z-z"])
    return shuffled("\n".join(" ".join(grid[i, j] for j in range(n)) for i in range(n)), source.random())


def random_family(source, n, q, entries, most):
    while not 1 < (family := family_of(random_template(source, n), q, entries)).size <= most:
        pass
    return family
