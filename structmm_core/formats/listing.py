"""A straight-line program as lines of text, such as `x1 = a21 + a22`.

The sums x1, x2, … of entries of A lead to the left factors u1, u2, …; likewise y and v for B.
The products are m1, m2, …, and their sums z1, z2, … lead to the entries c_ki.
"""

import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from structmm_core.errors import SchemeError
from structmm_core.exact.coefficients import Coefficient
from structmm_core.exact.program import Form, LinearProgram, Program
from structmm_core.exact.shapes import Shape
from structmm_core.formats.notation import entry_names, linear_sum, parse_number
from structmm_core.formats.text import excerpt, located, plain_signs

_SUMMAND = re.compile(r"([+-]?)(?:([0-9/.]+)\*)?([a-z][0-9_]+)")
ADVICE = "if the terms were edited, delete the program from the file"


class Names(NamedTuple):
    """What the values of one of the three linear programs are called."""

    inputs: list[str]
    step: str
    outputs: list[str]


def names(shape: Shape, rank: int) -> tuple[Names, Names, Names]:
    a, b, c = entry_names(shape)
    u, v, m = ([f"{letter}{t + 1}" for t in range(rank)] for letter in "uvm")
    return Names(a, "x", u), Names(b, "y", v), Names(m, "z", c)


def assignments(
    part: LinearProgram, called: Names
) -> Iterator[tuple[str, list[tuple[Coefficient, str]]]]:
    """Each step and output of `part`: its name, and the multiples of names that it adds up."""
    steps = [f"{called.step}{i + 1}" for i in range(len(part.steps))]
    values = called.inputs + steps
    for name, form in zip(steps + called.outputs, (*part.steps, *part.outputs), strict=True):
        yield name, [(coefficient, values[index]) for coefficient, index in form]


def write(program: Program, shape: Shape) -> list[str]:
    parts = zip((program.a, program.b, program.c), names(shape, program.c.inputs), strict=True)
    return [
        f"{name} = {linear_sum(terms)}"
        for part, called in parts
        for name, terms in assignments(part, called)
    ]


def read(lines: Iterable[tuple[int | str, str]], shape: Shape, rank: int) -> Program:
    """The program in these lines, each given with its place in the file."""
    parts = [_Part(called) for called in names(shape, rank)]
    owners = dict(zip("xyzuvc", parts * 2, strict=True))
    place: int | str | None = None
    for place, line in lines:
        name, _, right = "".join(plain_signs(line).lower().split()).partition("=")
        with located(place):
            if name[:1] not in owners or not right:
                raise SchemeError(f"cannot read {excerpt(line)} in the stored program")
            owners[name[0]].assign(name, right)
    with located(place):
        return Program(*(part.finish() for part in parts))


class _Part:
    def __init__(self, called: Names) -> None:
        self.called = called
        self.values = {name: index for index, name in enumerate(called.inputs)}
        self.steps: list[Form] = []
        self.outputs: dict[str, Form] = {}

    def assign(self, name: str, right: str) -> None:
        if name in self.values or name in self.outputs:
            raise SchemeError(f"the stored program sets {excerpt(name)} twice")
        form = self.form(right)
        if name[0] == self.called.step:
            self.values[name] = len(self.values)
            self.steps.append(form)
        else:
            self.outputs[name] = form

    def form(self, right: str) -> Form:
        form: list[tuple[Coefficient, int]] = []
        position = 0
        while right != "0" and position < len(right):
            match = _SUMMAND.match(right, position)
            if not match or (form and not match[1]):
                raise SchemeError(f"cannot read {excerpt(right)} in the stored program")
            sign, size, name = match.groups("1")
            if name not in self.values:
                raise SchemeError(
                    f"the stored program does not fit the terms: it uses {excerpt(name)}, "
                    f"which does not exist; {ADVICE}"
                )
            form.append((parse_number(sign + size), self.values[name]))
            position = match.end()
        return tuple(form)

    def finish(self) -> LinearProgram:
        if odd := set(self.outputs).symmetric_difference(self.called.outputs):
            raise SchemeError(
                f"the stored program does not fit the terms, or is truncated: "
                f"{excerpt(min(odd))} is in one and not in the other; {ADVICE}"
            )
        outputs = tuple(self.outputs[name] for name in self.called.outputs)
        return LinearProgram(len(self.called.inputs), tuple(self.steps), outputs)
