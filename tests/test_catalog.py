"""Every entry is verified, and each figure shown for it is recomputed without the package."""

import math
import re
from collections import Counter
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
from scipy.optimize import brentq

import structmm_core as sm
from structmm_core import catalog, paper
from structmm_core.catalog.comparison import compare
from structmm_core.report import analyze

PRIME = 32003


def residues(matrix, q):
    residue = np.frompyfunc(lambda x: x.numerator * pow(x.denominator, -1, q) % q, 1, 1)
    return residue(matrix).astype(np.int64)


def directions(rows):
    """How many of the rows differ by more than a scalar."""
    rows = residues(rows, PRIME)
    return len({tuple(r * pow(int(r[r != 0][0]), -1, PRIME) % PRIME) for r in rows})


def root(function):
    return brentq(function, 2, 3.001, xtol=1e-12)


@pytest.fixture(scope="module", params=catalog.names())
def entry(request):
    scheme = catalog.get(request.param)
    restriction = sm.find_restriction(scheme)
    return request.param, scheme, restriction, analyze(restriction).to_dict()


def test_it_satisfies_brents_equations(entry):
    _, scheme, _, _ = entry
    n, m, p = scheme.shape
    q = 2 if scheme.ring == "Z2" else PRIME
    u, v, w = (residues(x, q) for x in scheme.factors)
    tensor = np.zeros((n * m, m * p, p * n), dtype=int)
    for i, j, k in product(range(n), range(m), range(p)):
        tensor[i * m + j, j * p + k, k * n + i] = 1
    assert ((u.T[:, None, :] * v.T) @ w % q == tensor).all()


def test_its_name_and_origin_say_what_it_is(entry):
    name, scheme, _, _ = entry
    assert scheme.origin["method"] and isinstance(scheme.origin["parents"], list)
    assert ("-mod2" in name) == (scheme.ring == "Z2")
    if digits := re.match(r"\d{3}\b", name):
        assert sorted(map(int, digits[0])) == sorted(scheme.shape)


def test_its_blocks_are_disjoint_and_share_their_factors(entry):
    _, scheme, restriction, shown = entry
    terms = [t for block in restriction.blocks for t in block.terms]
    assert sorted(terms) == list(range(scheme.rank)) and shown["rank"] == scheme.rank
    for block in restriction.blocks:
        n, m, p = block.shape
        counts = [directions(x[list(block.terms)]) for x in scheme.factors]
        assert len(block.terms) == n * m * p
        assert all(x <= y for x, y in zip(counts, (n * m, m * p, p * n), strict=True))
    counted = Counter(block.shape for block in restriction.blocks)
    assert {tuple(b["shape"]): b["count"] for b in shown["structure"]} == counted


def test_its_exponents(entry):
    _, scheme, _, shown = entry
    volume = math.prod(scheme.shape)

    def f(d, w):
        blocks = shown["structure"]
        return sum(b["count"] * math.prod(b["shape"]) * b["shape"][d] ** (w - 3) for b in blocks)

    omegas = [root(lambda w, d=d: f(d, w) - volume * scheme.shape[d] ** (w - 3)) for d in range(3)]
    assert shown["omega_rank"] == pytest.approx(3 * math.log(scheme.rank, volume))
    assert shown["omegas"] == pytest.approx(omegas)
    assert shown["omega_sym"] == pytest.approx(
        root(lambda w: f(0, w) * f(1, w) * f(2, w) - volume**w), abs=1e-9
    )


def test_its_additions_and_leading_coefficient(entry):
    name, scheme, _, shown = entry
    (n, m, p), r = scheme.shape, scheme.rank
    lines = re.findall(r"^# program: (\w)\S* = -?(.*)", catalog.path(name).read_text(), re.M)
    sums = [" ".join(x for letter, x in lines if letter in part) for part in ("xu", "yv", "zc")]
    additions = [text.count("+") + text.count("-") for text in sums]
    assert shown["program"] == "stored"
    assert (shown["additions_by_matrix"], shown["additions"]) == (additions, sum(additions))
    assert shown["scalings"] == sum(text.count("*") for text in sums)
    nonzeros = sum(map(np.count_nonzero, scheme.factors))
    assert shown["additions_as_written"] == nonzeros - 2 * r - n * p

    # Equation (1). A map run backwards takes (outputs - inputs) more additions.
    x, y, z = (count + text.count("*") for count, text in zip(additions, sums, strict=True))
    x_back, y_back, z_back = x + r - n * m, y + r - m * p, z + p * n - r
    work = n * m * p * (x * p + y * n + z * m)
    work += r * (y * p * n + z_back * n * m + x_back * m * p) + r**2 * (z_back + x + y_back)
    entries = [
        sum(b["count"] * b["shape"][d] * b["shape"][d - 1] for b in shown["structure"])
        for d in range(3)
    ]
    expected = 1 + work / (math.prod(entries) - (n * m * p) ** 2)
    assert shown["leading_coefficient"] == pytest.approx(expected)


def test_the_first_three_entries():
    assert (catalog.get("strassen"), catalog.get("winograd")) == (sm.strassen(), sm.winograd())
    assert sum(catalog.get("winograd").program.additions) == 15
    assert analyze(catalog.get("666")).omega_sym < 2.801897


def test_an_unknown_name_lists_the_known_ones():
    with pytest.raises(KeyError, match="no entry '../666'.*strassen"):
        catalog.get("../666")


def like(name, *, ring="Z", shift=0.0, coefficient=9.0):
    """An analysis with the structure of one of the paper's rows, rotated."""
    structure = paper.row(name).structure.rotate()
    changes = {"omega_sym": sm.omega_sym(structure) + shift, "leading_coefficient": coefficient}
    return replace(analyze(sm.strassen()), structure=structure, ring=ring, **changes)


def comparison(name, **entries):
    return next(c for c in compare(entries) if c.row.name == name)


def test_the_papers_own_structures_all_match():
    comparisons = compare({row.name: like(row.name) for row in paper.rows()})
    assert [c.verdict for c in comparisons] == ["matched"] * 25


@pytest.mark.parametrize(
    ("shift", "verdict"),
    [(-1e-5, "beaten"), (-7e-6, "matched"), (1e-6, "matched"), (3e-6, "not reached")],
)
def test_exponents_compare_at_five_places(shift, verdict):
    # The paper's structure gives 2.8091132, which it prints as 2.80911.
    assert comparison("555", x=like("555", shift=shift)).verdict == verdict


def test_table_1_needs_z_or_q_and_table_2_takes_any_ring():
    assert comparison("234", x=like("234", ring="Z2", shift=-0.1)).verdict == "not reached"
    assert comparison("234", x=like("234", ring="Q")).verdict == "matched"
    for ring in ("Z", "Q", "Z2"):
        assert comparison("344-mod2", x=like("344-mod2", ring=ring)).verdict == "matched"


def test_the_best_entry_serves_and_a_lower_l_needs_the_exponent():
    worse, equal = like("234", shift=0.01, coefficient=5), like("234", coefficient=7.687)
    cheaper = like("234", coefficient=7.68)
    assert comparison("234", a=worse, b=equal, c=cheaper).name == "c"
    lower = [comparison("234", x=x).lower_leading_coefficient for x in (worse, equal, cheaper)]
    assert lower == [False, False, True]
