from dataclasses import replace
from fractions import Fraction

import pytest

import structmm_core as sm
from tests.formats.samples import lopsided, texts_of


def rescaled(scheme, x, ring):
    """The same products with x moved from each third factor to the first."""
    u, w = scheme.u.astype(object) * x, scheme.w.astype(object) / Fraction(x)
    return sm.Scheme(scheme.shape, u, scheme.v, w, ring)


def with_zero_term():
    s = sm.strassen()
    return sm.Scheme(s.shape, [*s.u, [0] * 4], [*s.v, s.v[0]], [*s.w, s.w[0]])


SCHEMES = {
    "winograd": lambda: replace(sm.winograd(), origin={"method": 'é "*) #\n', "seed": [1, None]}),
    "lopsided": lopsided,
    "fractions": lambda: rescaled(lopsided(), Fraction(3, 8), "Q"),
    "long": lambda: rescaled(sm.strassen(), 10**30, "Q"),
    "whole over Q": lambda: rescaled(sm.strassen(), 1, "Q"),
    "mod 2": lambda: lopsided().mod2(),
    "mod 2 that holds over Z": lambda: sm.standard(1, 2, 3).mod2(),
    "wide": lambda: sm.standard(11, 1, 12),
    "scalar": lambda: sm.standard(1, 1, 1),
    "zero term": with_zero_term,
}


@pytest.fixture(params=SCHEMES)
def scheme(request):
    """Each kind of scheme that a format has to cope with."""
    return SCHEMES[request.param]()


@pytest.fixture
def sample():
    return lopsided()


@pytest.fixture
def texts(sample):
    return texts_of(sample)
