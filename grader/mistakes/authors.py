"""The wrong ways that a problem's author foresees: usual slips, and the manual's misprints."""

from collections.abc import Iterator

from grader.mistakes.slip import Site, Slip
from grader.trees import with_table
from problems.formulas.lookups import Cell, Interpolate, Search
from problems.model import KnownPath
from problems.steps.reading import MISPRINT


def slips(site: Site) -> Iterator[Slip]:
    return (_along(path) for path in site.step.known_paths if path.mistake != MISPRINT)


def misprints(site: Site) -> Iterator[Slip]:
    yield from (_along(path) for path in site.step.known_paths if path.mistake == MISPRINT)
    for table in {node.table: None for node in site.nodes if isinstance(node, Cell | Interpolate | Search)}:
        for cell in table.misprints:
            tree = with_table(site.step.formula.node, table, table.as_printed(cell))
            yield Slip(MISPRINT, cell.note, compute=tree.compile(), is_authors=True)


def _along(path: KnownPath) -> Slip:
    return Slip(path.mistake, path.feedback, compute=path.formula.compute, inputs=path.formula.inputs, is_authors=True)
