import io
import zipfile

import numpy as np
import pytest

import structmm_core as sm
from structmm_core.formats import limits


def archive(**entries):
    stream = io.BytesIO()
    np.savez_compressed(stream, **entries)
    return stream.getvalue()


def pickled(*items):
    array = np.empty(len(items), dtype=object)
    for index, item in enumerate(items):
        array[index] = item
    return array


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
        (np.zeros(limits.MAX_BYTES + 1, dtype=np.int8), "unpacked entry is too large"),
    ],
)
def test_refusal(entry, cause):
    with pytest.raises(sm.SchemeError, match=cause):
        sm.loads(archive(only=entry))


def test_damaged_and_foreign_archives():
    with pytest.raises(sm.SchemeError, match="truncated"):
        sm.loads(archive(only=SQUARE)[:-30])
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as document:
        document.writestr("letter.xml", "<p/>")
    with pytest.raises(sm.SchemeError, match="no NumPy arrays"):
        sm.loads(stream.getvalue())
