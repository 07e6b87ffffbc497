"""The jobs that `record.py` has a release store. Its manifest keeps the commands and files, so these may change."""

import json
from itertools import product

from vectors import MATRICES, TUPLES

MERSENNE = "2^127-1"

JOBS = [
    # Walks: every tally and engine, and prime fields, extension fields and Q.
    "census -n 3 -q 3",
    "census -n 3 -q 3 --tally degrees",
    "census -n 3 -q 3 --tally dimension",
    "census -n 3 -q 2",
    "census -n 2 -q 3 --engine smith",
    "census -n 2 -q 9",
    "census -n 2 -q 4 --engine smith",
    f"census -n 2 -q {MERSENNE} --entries=0,1,-1",
    "census -n 3 -q 3 --entries=2,0",
    "census -n 3 -q Q --entries=1,0",
    "census -n 2 -q Q --entries=-1/2,0,1/3",
    "census -n 2 -q Q --entries=0,1,18446744073709551616 --tally degrees",
    "census -q 3 --template template.txt",
    "census -q 9 --template small-template.txt",
    # Files.
    "census -q 3 --from all-2x2.json",
    "census -q Q --from fractions.json",
    "census -q Q --from negative.json --tally dimension",
    "census -q Q --from graphs.g6",
    "census -q Q --from graphs.g6 --graph-matrix laplacian",
    "census -q 3 --from graphs.g6 --graph-matrix signless-laplacian",
    "census -q 3 --from graphs.g6 --graph-matrix seidel",
    # Samples: each width of a digit and each size of a block.
    "census -n 3 -q 3 --sample 9000 --seed 7",
    "census -n 3 -q 2 --sample 5000",
    "census -n 2 -q 9 --sample 100 --seed 18446744073709551615 --tally degrees",
    "census -n 3 -q Q --entries=1,0 --sample 50 --seed 1",
    "census -q 3 --template template.txt --sample 50 --seed 2",
    "census -n 2 -q 1021 --sample 40 --engine smith",
    "census -n 2 -q 65521 --sample 10 --engine smith",
    "census -n 2 -q 4294967311 --sample 20 --engine smith",
    f"census -n 2 -q {MERSENNE} --sample 20",
    "census -n 17 -q 2 --sample 2 --engine smith",
    "census -n 33 -q 2 --family circulant --sample 2 --engine smith",
    # Orbits.
    "census -n 3 -q 3 --visit orbits",
    "census -n 4 -q 3 --family symmetric --visit orbits",
    "census -n 4 -q 3 --family upper-triangular --visit orbits --tally degrees",
    "census -n 4 -q 3 --family tridiagonal --visit orbits --tally dimension",
    "census -n 2 -q 9 --visit orbits",
    "census -n 3 -q Q --entries=-1,0,1 --visit orbits",
    "census -q 3 --template template.txt --visit orbits",
    f"census -n 2 -q {MERSENNE} --entries=0,1 --visit orbits",
    # Centralizers inside a subspace.
    "census -n 3 -q 3 --family traceless --within same",
    "census -n 3 -q 3 --family symmetric --within alternating",
    "census -n 4 -q 3 --family strictly-upper-triangular --within same --visit orbits",
    "census -q 3 --template template.txt --within same",
    "census -n 3 -q 3 --within subspace.txt --sample 50",
    "census -q 3 --from all-2x2.json --within symmetric",
    # Twists, and families from a basis.
    "census -n 2 -q 5 --twist 2",
    "census -n 3 -q 3 --twist -1 --visit orbits",
    "census -q 3 --span basis.json",
    "census -q 3 --commuting-with nilpotent.json --within same --visit orbits",
    "census -n 3 -q 3 --family symmetric --within basis.json",
    # A field whose lines do not fit a table.
    "census -n 3 -q 1009 --tally dimension",
    # Matrices and pairs.
    "batch matrices-5.json -q 5",
    "batch all-2x2.json -q 9",
    "batch fractions.json -q Q",
    "batch pairs-3.json -q 3",
    "batch small-pairs.json -q Q",
    "batch small-pairs.json -q 4",
]
# The order of each named family's parameters decides its walk.
FAMILY_JOB = "census -n {n} -q 3 --family {family}"

# Each count that a recount makes: by orbits, by a walk in another order, within a subspace, and of a file.
RECOUNTS = [
    "census -n 3 -q 3",
    "census -n 3 -q 3 --visit orbits",
    "census -n 3 -q 3 --family traceless --within same",
    "census -q 3 --from all-2x2.json",
]

BUNDLES = [
    "census -n 3 -q 3",
    "census -n 3 -q 3 --visit orbits",
    "census -n 3 -q 3 --tally dimension",
    "census -q Q --from fractions.json",
    "census -q Q --from graphs.g6",
    "census -n 2 -q 9 --sample 100 --seed 18446744073709551615 --tally degrees",
    "census -q 3 --template template.txt --within same",
    "census -n 2 -q 5 --twist 2",
    "census -q 3 --commuting-with nilpotent.json --within same --visit orbits",
    "batch matrices-5.json -q 5",
    "batch small-pairs.json -q Q",
]

# For each kind of job, a command and the phases in which it is broken off.
UNFINISHED = {
    "walk": ("census -n 3 -q 3", ["classify", "merge", "prove"]),
    "orbits": ("census -n 4 -q 3 --family symmetric --visit orbits", ["plan", "refine", "classify", "merge", "prove"]),
    "within": ("census -n 3 -q 3 --family traceless --within same", ["classify", "merge", "prove"]),
    "within by orbits": (
        "census -n 4 -q 3 --family strictly-upper-triangular --within same --visit orbits",
        ["plan", "refine", "classify", "merge", "prove"],
    ),
    "large field": ("census -n 3 -q 1009 --tally dimension", ["refine", "classify"]),
    "twist": ("census -n 2 -q 5 --twist 2", ["classify"]),
    "sample": ("census -n 2 -q 3 --sample 8192 --seed 7", ["classify", "merge", "prove"]),
    "file": ("census -q 3 --from all-2x2.json", ["classify", "merge", "prove"]),
    "batch": ("batch matrices-5.json -q 5", ["classify"]),
    "pairs": ("batch pairs-3.json -q 3", ["classify"]),
}
# This census has so many classes that its proof takes two tasks.
MANY_CLASSES = "census -n 2 -q 67"
# A census has one recount at a time, so each of these is another census. The first three are recounted by orbits.
UNFINISHED_RECOUNTS = [
    ("plan", "census -n 3 -q 3 --tally degrees"),
    ("refine", "census -n 3 -q 3 --tally dimension"),
    ("classify", "census -n 3 -q 3 --family traceless"),
    ("classify", "census -n 2 -q 3 --visit orbits"),
    ("classify", "census -q 3 --from all-2x2.json --tally degrees"),
]


def input_files():
    """Return the text of each file that the commands read."""
    matrices = [vector["matrix"] for vector in MATRICES if vector["field"] == 5 and len(vector["matrix"]) <= 6]
    pairs = [vector for vector in TUPLES if vector["field"] == 3 and len(vector["right"][0]) <= 12]
    documents = {
        "all-2x2.json": [[[a, b], [c, d]] for a, b, c, d in product(range(3), repeat=4)],
        "basis.json": [[[1, 0, 0], [0, 1, 0], [0, 0, 1]], [[0, 1, 0], [0, 0, 2], [1, 0, 0]]],
        "nilpotent.json": [[0, 0, 0], [1, 0, 0], [2, 0, 0]],
        "fractions.json": [[["1/2", 0], [1, "1/2"]], [[-3, "2/7"], [0, 2**70]], [[1, 0], [0, 1]]],
        "negative.json": [[[-5, 0], [1, 9]], [[2, 0], [0, 2]], [[0, -1], [1, 0]]],
        "matrices-5.json": [{"name": f"α{number}", "matrix": matrix} for number, matrix in enumerate(matrices)],
        "pairs-3.json": [{"left": pair["left"], "right": pair["right"]} for pair in pairs],
        "small-pairs.json": [{"left": [[[0, 1], [0, 0]]], "right": [[[0, 0], [k, 0]]]} for k in range(3)],
    }
    return {name: json.dumps(document) for name, document in documents.items()} | {
        "template.txt": "a b 1\n-b 2*a+c *\n0 * c+1\n",
        "small-template.txt": "z 3\n* 5*z+a\n",
        "subspace.txt": "a b 0\n0 a c\n0 0 *\n",
        # The 64 labelled graphs on four vertices.
        "graphs.g6": "".join(f"C{chr(63 + edges)}\n" for edges in range(64)),
    }
