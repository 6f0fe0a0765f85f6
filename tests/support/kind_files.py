"""Problem files that between them hold every kind of value: small ones, and shipped examples for the rest."""

from pathlib import Path

from problems.catalogue import COURSES

_SMALL = sorted(Path(__file__).parents[1].glob("problems/kinds/*.toml"))
_SHIPPED = ("filter-response", "matrix-eigenvalues")

KIND_FILES = {path.stem: path for path in _SMALL} | {
    f"examples/{name}": COURSES / "examples" / "problems" / f"{name}.toml" for name in _SHIPPED
}
