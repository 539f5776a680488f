"""`structmm convert`."""

import os

import click

from structmm_core import formats
from structmm_core.cli import output
from structmm_core.cli.sources import Source, key_option, ring_option
from structmm_core.errors import SchemeError


@click.command()
@click.argument("source")
@click.argument("target", default="-")
@click.option(
    "--to",
    "format",
    type=click.Choice(list(formats.WRITERS), case_sensitive=False),
    help="The format to write.  [default: from the suffix of TARGET, or exp]",
)
@click.option("--bare", is_flag=True, help="Write only the terms, for other people's tools.")
@click.option("--force", is_flag=True, help="Replace TARGET if it exists.")
@key_option
@ring_option
def convert(
    source: str,
    target: str,
    format: str | None,
    bare: bool,
    force: bool,
    key: str | None,
    ring: str | None,
) -> None:
    """Write a scheme in another format.

    SOURCE is a scheme file, a name from the catalogue, or - for standard input. TARGET ends in
    .exp, .json, .m, .tex, .txt (equations) or .py. With no TARGET, the result is printed.
    """
    scheme = Source.open(source).load(key, ring)
    if target == "-":
        output.show(formats.dumps(scheme, format or "exp", bare=bare).removesuffix("\n"))
    elif os.path.isfile(target) and not force:
        raise SchemeError(f"{target}: the file exists; add --force to replace it")
    else:
        formats.save(scheme, target, format=format, bare=bare)
