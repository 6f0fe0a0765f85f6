"""From a project's text to a checked and compiled `Project`."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

from problems.declarations import Declaration, with_declared
from problems.errors import FormatError, InputError, at
from problems.fields import Fields, parse_toml, unknown
from problems.formulas.scope import Scope
from problems.givens import declare_givens, define_given, drawing_order
from problems.loading import check_version, extend_scope, load_problem, read_conditions, read_course_scope
from problems.model import Given
from problems.presets import ManualVariant, parse_variants
from problems.projects.model import Keep, Project
from problems.projects.names import Names
from problems.projects.source import ProjectSource, stage_entries, variants_file
from problems.projects.stages import read_stages
from problems.source import Source
from problems.values import read_given

_RULES = ("from", "value", "values", "formula")


@lru_cache(maxsize=32)
def load_project(source: ProjectSource) -> Project:
    """Raises `FormatError`, naming the file, the stage and the cause."""
    scope, _ = read_course_scope(source.files)
    with at(file=source.main_file), Fields(parse_toml(source.files.get(source.main_file, ""))) as document:
        check_version(document)
        entries = list(stage_entries(document, source.id))
        sources = {id_: Source.from_files(id_, source.files) for entry in entries for id_ in entry.problems.values()}
        if not sources:
            raise FormatError("a project needs at least one stage", "в проекте нужен хотя бы один этап")
        file = variants_file(document)
        rows = parse_variants(file, source.files.get(file, "")) if file else ()
        givens, scope = _define_givens(document, extend_scope(scope, document), _first_givens(sources), rows)
        with at(file=file or ""):
            _check_rows(rows, givens)
        names = Names(scope, givens.values())
        stages = {stage.name: stage for entry in entries for stage in read_stages(entry, sources, names)}
        keep = read_conditions(Fields({"keep": names.qualify(document.items("keep"))}), "keep", names.scope)
        return Project(
            id=source.id,
            title=document.text("title", required=True),
            summary=document.text("summary"),
            origin=document.text("origin"),
            drawn=drawing_order(givens),
            variants=rows,
            stages=stages,
            keep=tuple(Keep(condition, names.needs(condition.formula.inputs)) for condition in keep),
        )


def _first_givens(sources: Mapping[str, Source]) -> dict[str, Given]:
    """Each name as the first stage that has it declares it."""
    problems = [load_problem(source) for source in sources.values()]
    return {name: given for problem in reversed(problems) for name, given in problem.givens.items()}


def _define_givens(
    document: Fields, scope: Scope, of_stages: Mapping[str, Given], rows: Sequence[ManualVariant]
) -> tuple[dict[str, Given], Scope]:
    declarations = {entry.quantity.name: entry for entry in declare_givens(document, scope)}
    columns = dict.fromkeys(name for row in rows for name in row.given)
    for name in (column for column in columns if column not in declarations):
        if name not in of_stages:
            with at("variants"):
                raise unknown(name, [*declarations, *of_stages], "given", "исходной величины")
        declarations[name] = Declaration(of_stages[name], Fields({}))
    completed = [_completed(entry, of_stages.get(name)) for name, entry in declarations.items()]
    scope = with_declared(scope, completed)
    return {given.name: given for given in _givens(completed, scope, columns)}, scope


def _completed(entry: Declaration, of_stage: Given | None) -> Declaration:
    """What the project leaves unsaid about a given is as its first stage says."""
    if of_stage is None:
        return entry
    own = entry.quantity
    base = own if any(key in entry.fields for key in ("unit", "kind", "options", "table")) else of_stage
    texts = {key: getattr(own, key) or getattr(of_stage, key) for key in ("label", "symbol")}
    return Declaration(replace(base, hidden=own.hidden, note=own.note, **texts), entry.fields)


def _givens(declarations: Sequence[Declaration], scope: Scope, columns: Mapping[str, None]) -> Iterator[Given]:
    for entry in declarations:
        given = define_given(entry, scope)
        if given.name in columns:  # the manual's own values may lie outside the range, even below zero
            given = replace(given, least=given.least if "min" in entry.fields else float("-inf"))
            yield given if any(key in entry.fields for key in _RULES) else replace(given, draw=None)
        elif given.draw is not None:
            yield given
        else:
            with at("given", given.name):
                raise FormatError(
                    "needs “from” and “to”, “values”, a “formula” or a column of the variants",
                    "нужны «from» и «to», «values», «formula» или столбец в таблице вариантов",
                )


def _check_rows(rows: Sequence[ManualVariant], givens: Mapping[str, Given]) -> None:
    for row in rows:
        with at("variant", str(row.number)):
            for name, given in givens.items():
                if name not in row.given and given.draw is None:
                    raise FormatError(f"“{name}” is missing", f"не задано значение «{name}»")
            try:
                for name, text in row.given.items():
                    read_given(givens[name], text)
            except InputError as error:
                raise FormatError(error.cause.en, error.cause.ru) from None
