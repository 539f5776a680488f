"""Tools for writing, building and teaching the book: ``python -m book._tools --help``."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
