import io
import zipfile

import numpy as np
import pytest

import structmm_core as sm
from structmm_core.formats import limits
from tests.examples import rescaled
from tests.formats.samples import archive, compressed_rows, pickled

SQUARE = np.array([x.T for x in sm.strassen().factors])


def test_a_key_picks_a_plain_or_a_pickled_entry(sample):
    data = archive(**{"2,2,2": SQUARE, "2,3,4": pickled(*(x.T for x in sample.factors))})
    assert sm.loads(data, key="2,2,2") == sm.strassen()
    assert sm.loads(data, key="2x3x4") == sample
    with pytest.raises(sm.SchemeError, match="2 schemes; choose a key from '2,2,2' '2,3,4'"):
        sm.loads(data)
    with pytest.raises(sm.SchemeError, match="no key '9,9,9'"):
        sm.loads(data, key="9,9,9")


@pytest.mark.parametrize("dtype", ["int8", ">i4", "float32"])
def test_one_scheme_needs_no_key(sample, dtype):
    assert sm.loads(archive(only=SQUARE.astype(dtype))) == sm.strassen()
    u, v, w = (x.astype(dtype) for x in sample.factors)
    assert sm.loads(archive(u=u, v=v, w=w)) == sample
    assert sm.loads(archive(only=pickled(u.T, v.T, w.T))) == sample


def test_names_give_the_order_and_a_factor_may_be_a_stack_of_matrices(sample):
    a, b, c = sample.matrices()
    assert sm.loads(archive(C=c, A=a, B=b, rank=sample.rank)) == sample
    assert sm.loads(archive(*(np.moveaxis(x, 0, 2) for x in (a, b, c.mT)))) == sample
    assert sm.loads(archive(SQUARE, SQUARE, SQUARE), key="arr_1") == sm.strassen()


def test_a_pickle_runs_nothing(tmp_path):
    class Touch:
        def __reduce__(self):
            return open, (str(tmp_path / "touched"), "w")

    with pytest.raises(sm.SchemeError, match="open.*only NumPy arrays"):
        sm.loads(archive(only=pickled(Touch(), 1, 2)))
    assert not (tmp_path / "touched").exists()


@pytest.mark.parametrize(
    ("entry", "cause"),
    [
        (SQUARE * 1j, "complex"),
        (SQUARE * 0.9999, "approximate"),
        (np.eye(3), "not a scheme"),
        (np.array(1), "not a scheme"),
        (np.array(["u", "v", "w"]), "not numbers"),
        (pickled([1], "text", {}), "three NumPy arrays"),
        (pickled(SQUARE[0], SQUARE[1], SQUARE[2, :3]), "mismatched shapes"),
    ],
)
def test_refusal(entry, cause):
    with pytest.raises(sm.SchemeError, match=cause):
        sm.loads(archive(only=entry))


def test_the_limit_on_size_holds_packed_and_unpacked(monkeypatch):
    monkeypatch.setattr(limits, "MAX_BYTES", 2**20)
    with pytest.raises(sm.SchemeError, match="unpacked entry is too large: the limit is 1 MiB"):
        sm.loads(archive(only=np.zeros(2**20 + 1, dtype=np.int8)))
    with pytest.raises(sm.SchemeError, match="the file is too large"):
        sm.loads(b" " * (2**20 + 1))


def test_damaged_and_foreign_archives():
    with pytest.raises(sm.SchemeError, match="truncated"):
        sm.loads(archive(only=SQUARE)[:-30])
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as document:
        document.writestr("letter.xml", "<p/>")
    with pytest.raises(sm.SchemeError, match="no NumPy arrays"):
        sm.loads(stream.getvalue())


def test_compressed_rows_of_fractions(sample):
    scheme = rescaled(sample, seed=1)
    data = archive(**compressed_rows(scheme))
    assert sm.loads(data) == scheme
    with pytest.raises(sm.SchemeError, match="takes no key"):
        sm.loads(data, key="2,3,4")


@pytest.mark.parametrize(
    ("name", "change", "cause"),
    [
        ("u_indptr", lambda x: x[::-1], "u_indptr does not divide"),
        ("u_indptr", lambda x: x[:0], "u_indptr does not divide"),
        ("v_indptr", lambda x: np.delete(x, 1), "shape"),
        ("v_indices", lambda x: x - 1, "matrix v: .*no column -1"),
        ("w_numerators", lambda x: x / 2, "matrix w: expected lists of integers"),
        ("w_numerators", lambda x: x[1:], "matrix w: "),
        ("w_denominators", lambda x: 0 * x, "matrix w: .*denominator"),
        ("w_denominators", None, "no entry 'w_denominators'"),
        ("metadata_json", lambda x: np.array("[]"), "metadata_json: expected a JSON object"),
        ("metadata_json", lambda x: np.array("{}"), "metadata_json: the shape"),
    ],
)
def test_damaged_compressed_rows(sample, name, change, cause):
    entries = compressed_rows(sample)
    old = entries.pop(name)
    with pytest.raises(sm.SchemeError, match=cause):
        sm.loads(archive(**entries, **({name: change(old)} if change else {})))


@pytest.mark.parametrize("side", [-1, 10**400], ids=["negative", "huge"])
def test_a_header_with_an_impossible_size(tmp_path, side):
    with zipfile.ZipFile(tmp_path / "x.npz", "w") as archive:
        for name in "uvw":
            with archive.open(f"{name}.npy", "w") as member:
                header = {"descr": "<i8", "fortran_order": False, "shape": (4, side)}
                np.lib.format.write_array_header_1_0(member, header)
    with pytest.raises(sm.SchemeError, match="a size that no array can have"):
        sm.load(tmp_path / "x.npz")
