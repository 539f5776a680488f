"""The formats that are written but never read: they are run, or evaluated, against NumPy."""

import re
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

import structmm_core as sm


def function(scheme):
    namespace = {}
    exec(sm.dumps(scheme, "python"), namespace)
    return namespace["multiply"]


def operands(scheme, size=1):
    n, m, p = (size * x for x in scheme.shape)
    generator = np.random.default_rng(5)
    return generator.integers(-99, 99, (n, m)), generator.integers(-99, 99, (m, p))


def expected(scheme, a, b):
    return a @ b % 2 if scheme.ring == "Z2" else a @ b


def cut(matrix, size):
    return [
        np.hsplit(row, matrix.shape[1] // size) for row in np.vsplit(matrix, len(matrix) // size)
    ]


def test_python_keeps_large_integers_exact(scheme):
    a, b = (x.astype(object) * (10**25 + 1) for x in operands(scheme))
    assert function(scheme)(a.tolist(), b.tolist()) == expected(scheme, a, b).tolist()


def test_python_multiplies_blocks_in_order(scheme):
    a, b = (x.astype(object) * (10**25 + 1) for x in operands(scheme, 3))
    assert (np.block(function(scheme)(cut(a, 3), cut(b, 3))) == expected(scheme, a, b)).all()


@pytest.mark.parametrize("unit", [1, 0.1, 0.5j, Fraction(1, 7)])
def test_python_with_denominators_keeps_the_type(sample, unit):
    scheme = sm.Scheme(sample.shape, sample.u * 3, sample.v, sample.w * Fraction(1, 3), "Q")
    a, b = (x * unit for x in operands(scheme, 2))
    c = np.block(function(scheme)(cut(a, 2), cut(b, 2)))
    assert c.dtype == a.dtype and abs(c - a @ b).max() < 1e-9


def test_python_runs_the_stored_program_and_the_given_product():
    text = sm.dumps(sm.winograd(), "python")
    assert len(re.findall(" [-+] ", text)) == 15
    calls = []
    c = function(sm.winograd())(
        [[1, 2], [3, 4]], [[5, 6], [7, 8]], lambda x, y: calls.append(1) or x * y
    )
    assert (c, len(calls)) == ([[19, 22], [43, 50]], 7)


@pytest.mark.parametrize("format", ["python", "latex"])
def test_the_origin_never_becomes_code(format):
    noted = replace(sm.strassen(), origin={"method": '"""\nraise SystemExit \\input{x}'})
    assert sm.dumps(noted, format) == sm.dumps(sm.strassen(), format)


def test_equations_are_strassens():
    lines = sm.dumps(sm.strassen(), "equations", bare=True).splitlines()
    assert lines[2] == "m3 = (a11) * (b12 - b22)"
    assert lines[-3:-1] == ["c12 = m3 + m5", "c21 = m2 + m4"]


def test_latex_says_the_same_as_the_equations(scheme):
    text = sm.dumps(scheme, "latex", bare=True)
    for pattern, plain in [
        (r"\\(begin|end)\{align\*\}|\\\\\s*&\\qquad( \{\})?|\\pmod 2|\\\\|&", ""),
        (r"\\tfrac\{(\d+)\}\{(\d+)\}", r"\1/\2*"),
        (r"m_\{(\d+)\}", r"m\1"),
        (r"\\cdot", "*"),
        (r"\\equiv", "="),
        (r"\(0\)", "(0*a11)"),
    ]:
        text = re.sub(pattern, plain, text)
    assert sm.loads(text, ring=scheme.ring) == scheme
