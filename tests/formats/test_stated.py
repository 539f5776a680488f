"""What a file says is what is verified: its decimals and its ring."""

import json
from dataclasses import replace
from fractions import Fraction

import numpy as np
import pytest

import structmm_core as sm
from tests.formats.samples import INPUTS, archive, compressed_rows, lopsided, texts_of

SCALARS = {  # ⟨1,1,1⟩ with the coefficients X, 1 and Y
    "exp": "(X*a11)*(b11)*(Y*c11)",
    "equations": "m1 = (X*a11)*b11\nc11 = Y*m1",
    "JSON": '{"u": [[X]], "v": [[1]], "w": [[Y]]}',
    "JSON strings": '{"u": [["X"]], "v": [[1]], "w": [["Y"]]}',
    "sparse JSON": '{"format": [1,1,1], "u_sparse": [[[0,X]]], "v_sparse": [[[0,1]]], '
    '"w_sparse": {"0": {"i": [0], "c": [Y]}}}',
    "reduced JSON": '{"n": 1, "u": [[{"index": 0, "value": X}]], '
    '"v": [[{"index": 0, "value": 1}]], "w": [[{"index": 0, "value": Y}]]}',
    "m": "{{{{X}}, {{1}}, {{Y}}}}",
    "maple": "T:=TriadSet([Triad([Matrix([[X]]), Matrix([[1]]), Matrix([[Y]])])]):",
    "arrays": "(array([[X]]), array([[1.]]), array([[Y]]))",
    "flat": "1 1 1 1\nX\n1\nY",
    "bini": "Bini 1 1 1 1\n1 ; Y ; X ; 1",
    "blocks": "X\n#\n1\n#\nY",
}
SIGNED, BITS = texts_of(lopsided()), texts_of(lopsided().mod2())
del SIGNED["json"], BITS["json"], SIGNED["perminov"], BITS["perminov"]  # these state a ring


@pytest.mark.parametrize("format", SCALARS)
def test_decimals_are_exact_in_every_format(format):
    def load(x, y):
        return sm.loads(SCALARS[format].replace("X", x).replace("Y", y))

    for y in "0.000000000931322574615478515625", "9.31322574615478515625E-10":
        assert load("1073741824", y).w[0, 0] == Fraction(1, 2**30)
    assert load("1e+30", "1e-30").u[0, 0] == 10**30
    for x in "1.00000000000000000001", "100000000000000000001e-20":
        with pytest.raises(sm.SchemeError, match="approximate .* 1.00000000000000000001 "):
            load(x, "1")
    with pytest.raises(sm.SchemeError, match="300 digits"):
        load("1e-400", "1")


@pytest.mark.parametrize("format", SCALARS)
@pytest.mark.parametrize("root", ["sqrt(3)", "√3", "Sqrt[3]/2", "3^(1/2)", "2*sqrt(3)"])
def test_a_root_is_called_irrational_in_every_format(format, root):
    template = SCALARS[format]
    root = f'"{root}"' if "JSON" in format and '"X"' not in template else root
    with pytest.raises(sm.SchemeError, match="irrational") as error:
        sm.loads(template.replace("X", root).replace("Y", "1"))
    assert "truncated" not in str(error.value)


def test_a_float_in_an_archive_is_a_short_decimal_or_a_short_binary_fraction():
    for dtype, x, y in ("f8", 2**30, 2.0**-30), ("f4", 2**30, 2.0**-30), ("f4", 10, 0.1):
        data = archive(*(np.array([[value]], dtype) for value in (x, 1, y)))
        assert sm.loads(data).w[0, 0] == Fraction(1, x)


def test_the_decimals_of_an_origin_stay_floats():
    origin = sm.loads(sm.dumps(replace(sm.strassen(), origin={"x": [0.1]}), "json")).origin
    assert origin == {"x": [0.1]} and type(origin["x"][0]) is float


@pytest.mark.parametrize("format", BITS)
def test_a_line_states_the_ring_in_every_text_format(format):
    assert sm.loads(BITS[format]).ring == "Z2"
    for line in "# ring: Z\n", "Field = ℚ\n", "(* z2: false *)\n":
        with pytest.raises(sm.SchemeError, match="only mod 2, which is not the stated ring"):
            sm.loads(line + BITS[format])
    assert sm.loads("# ring: Z\n" + BITS[format], ring="Z2").ring == "Z2"
    assert sm.loads(SIGNED[format] + "\n% ring: GF(2)") == lopsided().mod2()


def stating(scheme, fields):
    """The scheme with these statements, as JSON and as each kind of archive."""
    u, v, w = scheme.factors
    yield json.dumps({"u": u.tolist(), "v": v.tolist(), "w": w.tolist()} | fields)
    metadata = np.array(json.dumps({"tensor": scheme.shape} | fields))
    yield archive(**compressed_rows(scheme) | {"metadata_json": metadata})
    if "fields" not in fields:
        yield archive(u=u, v=v, w=w, **fields)


@pytest.mark.parametrize(
    ("fields", "ring"),
    [
        ({"z2": False}, "Z"),
        ({"Z2": 0}, "Z"),
        ({"ring": "ZT"}, "Z"),
        ({"ring": "Z3"}, "Z"),
        ({"field": "R"}, "Z"),
        ({"modulus": 0}, "Z"),
        ({"fields": ["F2", "F3", "Z", "Q"]}, "Z"),
        ({"coefficient_field": "Q"}, "Q"),
        ({"z2": "true"}, "Z2"),
        ({"ring": "ℤ/2ℤ"}, "Z2"),
        ({"field": "F_2"}, "Z2"),
        ({"fields": ["F2"]}, "Z2"),
        ({"modulus": 2}, "Z2"),
    ],
)
def test_a_key_states_the_ring_in_json_and_in_archives(sample, fields, ring):
    assert {sm.loads(data).ring for data in stating(sample, fields)} == {ring}
    for data in stating(sample.mod2(), fields) if ring != "Z2" else ():
        with pytest.raises(sm.SchemeError, match="only mod 2, which is not the stated ring"):
            sm.loads(data)


def test_two_statements_must_agree(sample):
    for data in stating(sample, {"z2": False, "ring": "Z2"}):
        with pytest.raises(sm.SchemeError, match="stated twice, and differently"):
            sm.loads(data)


def test_long_decimals_and_lost_signs_in_perminovs_json():
    assert sm.load(INPUTS / "exact_decimal.json").w[0, 0] == Fraction(1, 2**30)
    for name, cause in ("rounded", "approximate"), ("lost_signs", "only mod 2"):
        with pytest.raises(sm.SchemeError, match=cause):
            sm.load(INPUTS / f"{name}.json")
