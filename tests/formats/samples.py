"""Valid files in every format that is read."""

import io
import json
import re
from pathlib import Path

import numpy as np

import structmm_core as sm

INPUTS = Path(__file__).with_name("inputs")


def lopsided():
    """⟨2,3,4⟩ with two copies of Strassen inside: all dimensions differ, and there are signs."""
    return sm.strassen().kron(sm.standard(1, 1, 2)).merge(sm.standard(2, 1, 4), axis=1)


def with_blocks():
    """⟨2,3,4⟩ with its blocks stored: seven of two terms, and one of eight."""
    return sm.find_restriction(lopsided()).to_scheme()


def table(rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def texts_of(sample):
    """`sample` in every text format, including those that we only read."""
    a, b, c = sample.matrices()
    triads = ", ".join(
        "Triad([" + ", ".join(f"Matrix({len(x)}, {len(x[0])}, {x.tolist()})" for x in term) + "])"
        for term in zip(a, b, c, strict=True)
    )
    u, v, w = (x.reshape(sample.rank, -1) for x in (a, b, c.transpose(0, 2, 1)))  # w follows C
    written = ("exp", "json", "perminov", "m", "equations")
    equations = sm.dumps(sample, "equations", bare=True)
    sparse = {
        f"{key}_sparse": {
            t: {"i": row.nonzero()[0].tolist(), "c": row[row != 0].tolist()}
            for t, row in enumerate(x)
        }
        for key, x in zip("uvw", sample.factors, strict=True)
    }

    def single(entry):
        return f"{entry[1]}{(int(entry[2]) - 1) * (3 if entry[1] == 'a' else 4) + int(entry[3])}"

    return {
        **{name: sm.dumps(sample, name, bare=True) for name in written},
        "single indices": re.sub(r"([abc])(\d)(\d)", single, equations).replace(") * (", ")("),
        "sparse JSON": json.dumps({"n": sample.shape, "m": sample.rank, **sparse}),
        "flat": "2 3 4 22\n" + table(x.ravel() for x in sample.factors),
        "bini": "Bini 2 3 4 22\n\nproduct Gamma Alpha Beta\n"
        + table([t + 1, ";", *w[t], ";", *u[t], ";", *v[t]] for t in range(sample.rank)),
        "maple": f"A:=Matrix(1, 1, [[A_1_1]]):\nTensor:=TriadSet([{triads}]):\nquit;\n",
        "arrays": "factors = (" + ",\n".join(f"np.{x.T!r}" for x in sample.factors) + ")\n",
        "printed arrays": "".join(f"{x.T}\n" for x in sample.factors),
        "blocks": "#\n".join(table(x.T) for x in (u, v, w)),
    }


def reduced_json(scheme):
    def rows(forms):
        return [[{"index": index, "value": value} for value, index in form] for form in forms]

    fields = {"n": scheme.shape, "m": scheme.rank, "z2": False}
    for key, part in zip(
        "uvw", (scheme.program.a, scheme.program.b, scheme.program.c), strict=True
    ):
        fields |= {key: rows(part.outputs), f"{key}_fresh": rows(part.steps)}
    return json.dumps(fields)


def eliminated_winograd():
    program = sm.winograd().program

    def rows(part, forms):
        width = part.inputs + len(part.steps)
        return np.array([[{j: x for x, j in f}.get(k, 0) for k in range(width)] for f in forms])

    parts = program.a, program.b, program.c
    u, v, w = (rows(part, part.outputs) for part in parts)
    blocks = u.T, v.T, w[[0, 2, 1, 3]], *(rows(part, part.steps) for part in parts)
    return "{}#\n{}#\n{}# Substitution information\n{}#\n{}#\n{}".format(*map(table, blocks))


def sms_texts(scheme):
    a, b, c = (x.reshape(scheme.rank, -1) for x in (*scheme.factors[:2], scheme.matrices()[2].mT))
    texts = {}
    for letter, x in zip("LRP", (a, b, c.T), strict=True):
        entries = "".join(f"{i + 1} {j + 1} {x[i, j]}/1\n" for i, j in np.argwhere(x))
        texts[letter] = "# a comment\n{} {} R\n{}0 0 0\n".format(*x.shape, entries)
    return texts


def archive(*arrays, **entries):
    stream = io.BytesIO()
    np.savez_compressed(stream, *arrays, **entries)
    return stream.getvalue()


def pickled(*items):
    array = np.empty(len(items), dtype=object)
    for index, item in enumerate(items):
        array[index] = item
    return array


def compressed_rows(scheme):
    """The entries of an archive in LITA's layout."""
    a, b, c = scheme.matrices()
    entries = {"metadata_json": np.array(json.dumps({"tensor": scheme.shape}).encode())}
    for name, x in zip("uvw", (a, b, c.transpose(0, 2, 1)), strict=True):
        x = x.reshape(scheme.rank, -1)
        rows, columns = x.nonzero()
        entries |= {
            f"{name}_indptr": np.searchsorted(rows, range(scheme.rank + 1)),
            f"{name}_indices": columns.astype(np.int32),
            f"{name}_numerators": np.array([value.numerator for value in x[rows, columns]]),
            f"{name}_denominators": np.array([value.denominator for value in x[rows, columns]]),
        }
    return entries


def renamed(scheme, left, right, product, entries=str):
    """Equations in which every factor has a name. `entries` respells each entry of A, B and C."""
    lines = []
    text = re.sub(r"[abc]\d\d", lambda x: entries(x[0]), sm.dumps(scheme, "equations", bare=True))
    for line in text.splitlines():
        if term := re.fullmatch(r"m(\d+) = \((.*)\) \* \((.*)\)", line):
            x, y, z = (name.format(term[1]) for name in (left, right, product))
            lines += [f"{x} = {term[2]}", f"{y} = {term[3]}", f"{z} = {x} * {y}"]
        else:
            lines.append(re.sub(r"m(\d+)", lambda k: product.format(k[1]), line))
    return "\n".join(lines) + "\n"


def one_index(x):
    """The place of an entry of ⟨2,3,4⟩, row by row and from 0."""
    return (int(x[1]) - 1) * (3 if x[0] == "a" else 4) + int(x[2]) - 1


def numbered(letters, base):
    """The entries of these matrices get one index."""
    return lambda x: f"{x[0]}{one_index(x) + base}" if x[0] in letters else x


def c_from_zero(x):
    return f"c{int(x[1]) - 1}{int(x[2]) - 1}" if x[0] == "c" else x


NAMINGS = {
    "A11 beside a11": ("A{}", "B{}", "M{}"),
    "a11 beside A11": ("a{}", "b{}", "c{}", str.upper),
    "C11 beside c11": ("s{}", "t{}", "C{}"),
    "only capitals differ": ("s{}", "S{}", "p{}"),
    "primes": ("a{}'", "b{}'", "c{}'"),
    "longer than an entry": ("a{}_sum", "b{}x", "a{0}b{0}"),
    "two indices apart": ("a{}", "b{}", "c{}", lambda x: "{}[{},{}]".format(*x)),
    "nested lists": ("s{}", "t{}", "m{}", lambda x: "{}[{}][{}]".format(*x)),
    "one index in brackets": ("s{}", "t{}", "m{}", lambda x: f"{x[0]}[{one_index(x)}]"),
    "A1 beside a1": ("A{}", "B{}", "C{}", numbered("abc", 1)),
    "only the inputs numbered": ("s{}", "t{}", "m{}", numbered("ab", 0)),
    "only C numbered": ("s{}", "t{}", "m{}", numbered("c", 1)),
    "only B numbered": ("s{}", "t{}", "m{}", numbered("b", 1)),
    "only C from zero": ("s{}", "t{}", "m{}", c_from_zero),
}
