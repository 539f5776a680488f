"""JSON: our own, Perminov's (plain, or with reduced additions), and matmulcatalog's sparse kind.

All keep the factors under "u", "v" and "w", one row a term. In the reduced kind each row is a sum
over the inputs and over earlier sums, which are listed under "u_fresh" and so on. In the sparse
kind the keys are "u_sparse" and so on, and a row has its positions "i" and its coefficients "c".
"""

import json
from collections.abc import Iterable
from dataclasses import asdict
from decimal import Decimal
from functools import lru_cache
from typing import Any

from structmm_core.block import Block
from structmm_core.errors import SchemeError
from structmm_core.exact.brent import MAX_RANK
from structmm_core.exact.coefficients import Coefficient
from structmm_core.exact.program import Form, LinearProgram, Program
from structmm_core.exact.shapes import Shape
from structmm_core.formats import limits, listing, record
from structmm_core.formats.draft import Draft, shape_from_sizes, sparse_rows
from structmm_core.formats.notation import COMMUTATIVE, bounded, dense_rows, parse_number, refusal
from structmm_core.formats.text import CUT, excerpt, located
from structmm_core.scheme import Scheme


def recognize(start: str) -> bool:
    return start.startswith("{") and start[1:].lstrip().startswith(('"', "'"))


def read(text: str) -> Draft:
    fields = parse(text)
    ours = "structmm" in str(fields.get("format")).lower() or {"version", "ring"} <= set(fields)
    if ours:
        record.check_version(fields.get("version"))
    sparse = "u_sparse" in fields and "u" not in fields
    if fields.get("commutative") is True and not sparse and "u" not in fields:
        raise SchemeError(COMMUTATIVE)
    for key in "uvw":
        if sparse:
            fields[key] = _pairs(fields, f"{key}_sparse")
        if not _is_table(fields.get(key)) or not fields[key]:
            raise SchemeError(f'not a scheme: the JSON object has no list of rows under "{key}"')
        limits.check_rank(len(fields[key]))
    reduced = any(isinstance(entry, dict) for row in fields["u"] for entry in row[:1])
    draft = _reduced(fields) if reduced else _terms(fields, sparse)
    check_stated_rank(fields.get("rank", fields.get("m")), len(draft.u))
    draft.statements = list(fields.items())
    if ours:
        _attach_record(draft, fields)
    return draft


def check_stated_rank(stated: Any, rank: int) -> None:
    if stated not in (None, rank, str(rank), f"{rank}.0") or stated is True:
        raise SchemeError(f"the stated rank is {excerpt(stated)}, but there are {rank} terms")


def parse(text: str) -> dict[str, Any]:
    """The object, with its own keys in lower case, and with each decimal exactly as written."""
    if not text.lstrip().startswith("{"):
        raise SchemeError(f"expected a JSON object, found {excerpt(text)}")
    record.check_json_nesting(text)
    try:
        exact = lru_cache(1024)(Decimal)
        fields = json.loads(text.rstrip("; \t\n"), object_pairs_hook=_unique, parse_float=exact)
        return _unique((key.lower(), value) for key, value in fields.items())
    except json.JSONDecodeError as error:
        before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos :]
        if before.endswith(",") and after.startswith(("]", "}")):
            cause = f"not valid JSON: remove the comma before {after[0]!r}"
        elif "}" not in after and error.msg != "Extra data":
            cause = f"the JSON stops short{CUT}"
        else:
            cause = f"not valid JSON: {error.msg.lower()} (column {error.colno})"
        raise SchemeError(f"line {error.lineno}: {cause}") from None
    except SchemeError:
        raise
    except (ValueError, ArithmeticError):
        raise SchemeError(
            f"a number is too long: the limit is {limits.MAX_DIGITS} digits"
        ) from None


def _unique(pairs: Iterable[tuple[str, Any]]) -> dict[str, Any]:
    fields: dict[str, Any] = {}
    for key, value in pairs:
        if key in fields and repr(fields[key]) != repr(value) and fields[key] != value:  # NaN too
            raise SchemeError(f"the key {excerpt(key)} has two different values")
        fields[key] = value
    return fields


def _is_table(value: Any) -> bool:
    return isinstance(value, list) and all(isinstance(row, list) for row in value)


def _number(value: Any) -> Coefficient:
    if type(value) is int:
        return value if abs(value) < 2**63 else bounded(value)
    if isinstance(value, str | Decimal):
        return parse_number(str(value))
    raise refusal(json.dumps(value, default=float))


def _index(value: Any, count: int) -> int:
    if (j := _number(value)).denominator > 1 or not 0 <= j < count:
        raise SchemeError(f"the position {excerpt(j)} is not one of 0 to {count - 1}")
    return int(j)


def _lower(item: Any) -> dict[str, Any]:
    """An object with its keys in lower case. Anything else has no keys."""
    return {key.lower(): x for key, x in item.items()} if isinstance(item, dict) else {}


def _shape(fields: dict[str, Any]) -> Shape:
    stated = fields.get("shape", fields.get("n"))
    if stated is None and isinstance(fields.get("format"), list):
        stated = fields["format"]
    if stated is None:
        stated = shape_from_sizes(*(len(fields[key][0]) for key in "uvw"))
        if stated is None:
            raise SchemeError('mismatched shapes: the rows of "u", "v" and "w" fit no product')
    return shape_of(stated)


def shape_of(stated: Any) -> Shape:
    with located("the shape"):
        sizes = list(map(_number, stated if isinstance(stated, list | tuple) else [stated] * 3))
    if len(sizes) != 3 or any(size.denominator > 1 or size < 1 for size in sizes):
        raise SchemeError(f"the shape must be three positive integers, not {excerpt(stated)}")
    limits.check_entries(int(max(sizes)))
    n, m, p = map(int, sizes)
    limits.check_shape((n, m, p))
    return n, m, p


def _pairs(fields: dict[str, Any], key: str) -> list[Any]:
    """Sparse rows as lists of [position, coefficient], which is how older files have them."""
    rows: Any = fields.get(key)
    if isinstance(rows, dict):  # a row of zeros may be left out
        rank = max((int(t) + 1 for t in rows if t.isdecimal() and len(t) < 10), default=0)
        limits.check_rank(rank)
        if not set(rows) <= set(map(str, range(rank))):
            raise SchemeError(f'the keys of "{key}" must be the numbers of terms, from 0')
        rows = [rows.get(str(t), []) for t in range(rank)]
    try:
        return [_row_pairs(row) for row in rows]
    except (KeyError, TypeError, ValueError):
        raise SchemeError(f'each term of "{key}" needs lists "i" and "c" of one length') from None


def _row_pairs(row: Any) -> list[tuple[Any, Any]]:
    if isinstance(row, dict):
        return list(zip(_lower(row)["i"], _lower(row)["c"], strict=True))
    return [(position, value) for position, value in row]


def _terms(fields: dict[str, Any], sparse: bool) -> Draft:
    n, m, p = _shape(fields)
    factors = []
    for key, width in zip("uvw", (n * m, m * p, p * n), strict=True):
        if len(fields[key]) != len(fields["u"]):
            raise SchemeError(
                f'mismatched shapes: "u" has {len(fields["u"])} rows '
                f'and "{key}" has {len(fields[key])}'
            )
        rows = []
        for t, row in enumerate(fields[key], 1):
            with located(f'row {t} of "{key}"'):
                if not sparse and len(row) != width:
                    raise SchemeError(
                        f"mismatched shapes: {len(row)} entries, where {n}x{m}x{p} needs {width}"
                    )
                rows.append(_sparse_row(row, width) if sparse else _dense_row(row))
        factors.append(sparse_rows(rows, width))
    return Draft.of((n, m, p), *factors)


def _dense_row(row: list[Any]) -> dict[int, Coefficient]:
    return {j: _number(x) for j, x in enumerate(row) if x or type(x) is not int}


def _sparse_row(pairs: list[Any], width: int) -> dict[int, Coefficient]:
    row: dict[int, Coefficient] = {}
    for position, value in pairs:
        if (j := _index(position, width)) in row:
            raise SchemeError(f"the position {j} is given twice")
        row[j] = _number(value)
    return row


def _reduced(fields: dict[str, Any]) -> Draft:
    n, m, p = _shape(fields)
    rank = len(fields["u"])
    if len(fields["v"]) != rank or len(fields["w"]) != p * n:
        raise SchemeError(f'mismatched shapes: "v" needs {rank} rows and "w" needs {p * n}')
    a, b, c = (
        _linear_program(fields, key, inputs)
        for key, inputs in zip("uvw", (n * m, m * p, rank), strict=True)
    )
    return Draft.of_program((n, m, p), Program(a, b, c))


def _linear_program(fields: dict[str, Any], key: str, inputs: int) -> LinearProgram:
    steps = fields.get(f"{key}_fresh", [])
    with located(f'"{key}"'):
        if not _is_table(steps):
            raise SchemeError(f'"{key}_fresh" must be a list of rows')
        return LinearProgram(inputs, tuple(map(_form, steps)), tuple(map(_form, fields[key])))


def _form(row: list[Any]) -> Form:
    form = []
    for entry in row:
        if not {"index", "value"} <= set(pair := _lower(entry)):
            raise SchemeError(f'expected an "index" and a "value", found {excerpt(entry)}')
        form.append((_number(pair["value"]), _index(pair["index"], 10**9)))
    return tuple(form)


def _attach_record(draft: Draft, fields: dict[str, Any]) -> None:
    origin, program, blocks = (fields.get(key) for key in ("origin", "program", "blocks"))
    if not isinstance(origin, dict | None):
        raise SchemeError('"origin" must be an object')
    if not isinstance(program := program or [], list):
        raise SchemeError('"program" must be a list of assignments')
    if not isinstance(blocks := blocks or [], list):
        raise SchemeError('"blocks" must be a list')
    draft.origin = json.loads(json.dumps(origin, default=float))
    draft.ring = str(fields["ring"]).upper() if "ring" in fields else None
    draft.program_text = [(f'item {i} of "program"', str(x)) for i, x in enumerate(program, 1)]
    for i, block in enumerate(blocks, 1):
        with located(place := f'item {i} of "blocks"'):
            draft.blocks.append((place, _block(block)))


def _block(item: Any) -> Block:
    fields = _lower(item)
    if not _is_table([fields.get("shape"), fields.get("terms")]):
        raise SchemeError('expected a block such as {"shape": [1, 1, 2], "terms": [4, 17]}')
    return Block(shape_of(fields["shape"]), tuple(_index(t, MAX_RANK) for t in fields["terms"]))


def write(scheme: Scheme, bare: bool) -> str:
    head = {
        "format": "structmm",
        "version": record.VERSION,
        "shape": scheme.shape,
        "rank": scheme.rank,
        "ring": scheme.ring,
    }
    fields = _fields(head, scheme, ", ")
    if scheme.origin is not None and not bare:
        fields["origin"] = record.origin_json(scheme.origin)
    if scheme.groups and not bare:
        fields["blocks"] = _column(json.dumps(asdict(block)) for block in scheme.groups)
    if scheme.program is not None and not bare:
        fields["program"] = _column(map(json.dumps, listing.write(scheme.program, scheme.shape)))
    return _object(fields)


def write_perminov(scheme: Scheme, bare: bool) -> str:
    head = {"n": scheme.shape, "m": scheme.rank, "z2": scheme.ring == "Z2"}
    return _object(_fields(head, scheme, ","))


def _fields(head: dict[str, Any], scheme: Scheme, comma: str) -> dict[str, str]:
    fields = {key: json.dumps(value) for key, value in head.items()}
    for key, matrix in zip("uvw", scheme.sparse, strict=True):
        rows = dense_rows(matrix, lambda x: str(x) if x.denominator == 1 else f'"{x}"')
        fields[key] = _column(f"[{comma.join(row)}]" for row in rows)
    return fields


def _column(items: Iterable[str]) -> str:
    return "[\n    " + ",\n    ".join(items) + "\n  ]"


def _object(fields: dict[str, str]) -> str:
    return "{\n" + ",\n".join(f'  "{key}": {value}' for key, value in fields.items()) + "\n}\n"
