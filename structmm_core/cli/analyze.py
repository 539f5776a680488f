"""`structmm analyze`."""

from collections.abc import Iterable
from typing import NamedTuple

import click

from structmm_core import report
from structmm_core.cli import output
from structmm_core.cli.sources import Source, key_option, ring_option
from structmm_core.constructions.atlas import standing
from structmm_core.errors import SchemeError
from structmm_core.exact.coefficients import RINGS
from structmm_core.exact.shapes import show_shape


class _Result(NamedTuple):
    file: str
    key: str | None
    label: str
    analysis: report.Analysis

    def to_dict(self) -> dict[str, object]:
        key = {} if self.key is None else {"key": self.key}
        return {"file": self.file, **key, **self.analysis.to_dict()}


@click.command()
@click.argument("files", nargs=-1, required=True)
@click.option(
    "--json", "as_json", is_flag=True, help="Print JSON: an object, or a list for several."
)
@click.option("--exact", is_flag=True, help="Check every Brent equation, even of a large scheme.")
@key_option
@ring_option
def analyze(
    files: tuple[str, ...], as_json: bool, exact: bool, key: str | None, ring: str | None
) -> None:
    """Verify schemes and report their structure and costs.

    Each of FILES is a scheme file in any known format, a name from the catalogue, or - for
    standard input. Several files, or an .npz archive with no --key, give a table.
    """
    results: list[_Result] = []
    failures = 0
    for name in files:
        try:
            source = Source.open(name)
            keys: list[str | None] = [key] if key else [*source.keys()] or [None]
        except (SchemeError, OSError) as error:
            output.complain(error)
            failures += 1
            continue
        for each in keys:
            try:
                scheme = source.load(each, ring)
                with output.concerning(label := source.label(each)), output.muted():
                    if exact:
                        scheme.verify_exactly()
                    results.append(_Result(source.name, each, label, report.analyze(scheme)))
            except SchemeError as error:
                output.complain(error)
                failures += 1
    _show(results, as_json, several=len(results) + failures > 1)
    if failures:
        raise click.exceptions.Exit(output.BAD_INPUT)


def _show(results: list[_Result], as_json: bool, *, several: bool) -> None:
    if several and as_json:
        output.show_json([result.to_dict() for result in results])
    elif several and results:
        output.show(summary("file", ((result.label, result.analysis) for result in results)))
    elif results and as_json:
        output.show_json(results[0].to_dict())
    elif results:
        output.show(f"{report.printable(results[0].label)}\n{results[0].analysis}")
        if line := standing(results[0].analysis.shape, results[0].analysis.ring):
            output.show(line)


def summary(title: str, analyses: Iterable[tuple[str, report.Analysis]]) -> str:
    """A table with one line for each scheme."""
    header = [title, "shape", "ring", "rank", "ω_rank", "ω_sym", "additions", "L", "structure"]
    rows = [
        [
            name,
            show_shape(x.shape),
            RINGS[x.ring],
            x.rank,
            report.figure(x.omega_rank, 5),
            report.figure(x.omega_sym, 5),
            x.additions,
            report.figure(x.leading_coefficient, 2),
            x.structure,
        ]
        for name, x in analyses
    ]
    return output.table(header, rows, left=(0, 1, 2, 8))
