"""A refusal gives the true cause, and asks after truncation only where that is likely."""

import json

import numpy as np
import pytest

import structmm_core as sm
from tests.formats.samples import INPUTS, lopsided

STRASSEN = sm.dumps(sm.strassen(), bare=True)
EQUATIONS = sm.dumps(sm.strassen(), "equations", bare=True)
FLAT = (INPUTS / "two_schemes.txt").read_text()


def as_json(u, v, w):
    return json.dumps({"u": u.tolist(), "v": v.tolist(), "w": w.tolist()})


def in_another_basis(scheme):
    return as_json(*(x @ np.tri(x.shape[1], dtype=int) for x in scheme.factors))


CAUSES = {
    "mod 3": ((INPUTS / "strassen_mod3.txt").read_text(), "only mod 3"),
    "mod 5": (as_json(*(x % 5 for x in lopsided().factors)), "only mod 5"),
    "alternative basis": (in_another_basis(sm.winograd()), "alternative basis"),
    "rectangular alternative basis": (in_another_basis(lopsided()), "alternative basis"),
    "two slips": (STRASSEN.replace("(a11)", "(a12)").replace("(b22)", "(b21)"), "several terms"),
    "a term twice": (STRASSEN + STRASSEN.split()[0], "^line 1 or line 8: "),
    "a term left out of JSON": (as_json(*(x[1:] for x in sm.strassen().factors)), "missing"),
    "a bracket in the middle": (STRASSEN.replace("(c22)", "(c22"), "^line 6: .*never closed$"),
    "a mistyped name": (EQUATIONS.replace("m3 + m5", "m3 + n5"), "^line 10: 'n5' is not defined$"),
    "C first": ("\n".join(EQUATIONS.split("\n\n")[::-1]), "^line 1: 'm1' is not defined$"),
    "an index left out": (EQUATIONS.replace("(a11)", "(a1)"), "^line 3: 'a1' needs two indices$"),
    "a short row in the middle": ("1 0\n0\n#\n1 1\n#\n1 0\n0 1", "^line 2: this row has 1"),
    "a number too many": ("1 1 1 1\n1\n1\n1 1", "take 3 numbers, and there are 4$"),
    "a list too many": ("1" + FLAT[1:], "count is 1, but the lists number 2$"),
    "a short first list": (
        FLAT.replace("1 0 0 1 ", "1 0 1 ", 1),
        "^line 9: too many numbers",
    ),
    "words in a header": ((INPUTS / "bini_header.txt").read_text(), "^line 1: expected 'Bini"),
    "dots": ("(array([[1, 0, ..., 1]]))", "^line 1: .*left out in printing"),
    "a factor before an array": ("(array([[1]]), 2*array([[1]]), array([[1]]))", "found '2\\*'"),
}


@pytest.mark.parametrize("case", CAUSES)
def test_the_cause_is_named(case):
    text, cause = CAUSES[case]
    with pytest.raises(sm.SchemeError, match=cause) as error:
        sm.loads(text)
    assert "truncated" not in str(error.value)


@pytest.mark.parametrize("text", [STRASSEN, EQUATIONS, FLAT])
def test_a_file_without_its_last_line_is_called_truncated(text):
    with pytest.raises(sm.SchemeError, match="is the file truncated"):
        sm.loads(text.rsplit("\n", 2)[0], key="2" if text is FLAT else None)


def test_slips_and_gaps_are_not_taken_for_another_basis_or_modulus():
    """Unless they are one: two slips can add one column of u to another, or double a column."""

    def is_change_of_basis(x, y):
        rank = np.linalg.matrix_rank
        return len(x) == len(y) and rank(y) == rank(np.hstack([x, y])) == x.shape[1]

    rng = np.random.default_rng(0)
    for scheme in [sm.strassen(), sm.standard(2, 2, 2), lopsided()] * 15:
        factors = np.hstack(scheme.factors)[rng.integers(2) :]
        for t in rng.choice(len(factors), 2, replace=False):
            factors[t, rng.integers(factors.shape[1])] += 1
        n, m, p = scheme.shape
        slipped = np.hsplit(factors, [n * m, n * m + m * p])
        with pytest.raises(sm.SchemeError) as error:
            sm.loads(as_json(*slipped), ring="Z")
        changed = all(map(is_change_of_basis, scheme.factors, slipped))
        assert ("basis" in str(error.value)) == changed and "only mod" not in str(error.value)
