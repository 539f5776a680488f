"""Plain equations, as textbooks and other programs write them."""

import re

import pytest

import structmm_core as sm
from tests.formats.samples import NAMINGS, c_from_zero, renamed

STRASSEN = sm.dumps(sm.strassen(), "equations", bare=True)
ROMAN = ["", "I", "II", "III", "IV", "V", "VI", "VII"]
WINOGRAD = """
s1 = a21 + a22; s2 = s1 - a11; s3 = a11 - a21; s4 = a12 - s2
t1 = b12 - b11; t2 = b22 - t1; t3 = b22 - b12; t4 = t2 - b21
p1 = a11*b11; p2 = a12*b21; p3 = s4*b22; p4 = a22*t4
p5 = s1*t1; p6 = s2*t2; p7 = s3*t3
u2 = p1 + p6; u3 = u2 + p7
c11 = p1 + p2; c22 = u3 + p5; c21 = u3 - p4
c12 = c22 - p7 + p3
"""


@pytest.mark.parametrize(
    "name", ["h{}", "P0{}", "M_{}", "m_{{{}}}", "m[{}]", "x{}", "e{}", "alpha{}", "cross_{}", "μ{}"]
)
def test_products_may_have_any_names(name):
    assert sm.loads(re.sub(r"m(\d)", lambda m: name.format(m[1]), STRASSEN)) == sm.strassen()


def test_products_may_be_numerals_or_letters():
    for names in ROMAN, " pqrstuv":
        text = re.sub(r"m(\d)", lambda m, names=names: names[int(m[1])], STRASSEN)
        assert sm.loads(text) == sm.strassen()


@pytest.mark.parametrize("naming", NAMINGS)
def test_names_may_look_like_entries_and_numberings_may_be_mixed(sample, naming):
    assert sm.loads(renamed(sample, *NAMINGS[naming])) == sample


@pytest.mark.parametrize("entries", [str, str.upper, c_from_zero])
def test_products_may_be_called_c1(entries):
    assert sm.loads(renamed(sm.strassen(), "A{}", "B{}", "c{}", entries)) == sm.strassen()


def test_sums_may_have_names_and_products_none():
    assert sm.analyze(sm.loads(WINOGRAD, ring="Z")).additions_as_written == 24
    assert sm.loads("c11 = a11*b11 + a12*b21") == sm.standard(1, 2, 1)


@pytest.mark.parametrize("wrap", [" +\n    ", "\n    + ", " \\\n + "])
def test_an_equation_may_take_several_lines(wrap):
    assert sm.loads(STRASSEN.replace(" + ", wrap)) == sm.strassen()


def test_numpys_sign_for_a_product(texts, sample):
    assert sm.loads(texts["equations"].replace(") * (", ") @ (")) == sample


def test_a_yacas_script_with_its_checks():
    script = re.sub(r"(.+) = (.+)", r"\1 := \2;", STRASSEN.replace("m", "P0"))
    assert sm.loads(script + "Simplify(c11 - (a11*b11 + a12*b21));\n") == sm.strassen()


def test_single_indices_may_start_from_zero(texts, sample):
    text = re.sub(r"(?<=[abc])\d+", lambda k: str(int(k[0]) - 1), texts["single indices"])
    assert sm.loads(text) == sample


@pytest.mark.parametrize("scheme", [sm.strassen(), sm.standard(2, 3, 4), sm.standard(1, 1, 2)])
def test_equations_that_compute_the_transpose_are_never_silent(scheme):
    text = re.sub(r"c(\d)(\d)", r"c\2\1", sm.dumps(scheme, "equations"))
    with pytest.warns(sm.SchemeWarning, match="compute the transpose of AB"):
        assert sm.loads(text) == scheme
