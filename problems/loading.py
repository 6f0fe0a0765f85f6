"""From a problem's text to a checked and compiled `Problem`."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import lru_cache
from pathlib import PurePosixPath

from problems import limits
from problems.declarations import Declaration, with_declared
from problems.errors import FormatError, at
from problems.fields import Fields, expect, parse_toml, read_text, too_many
from problems.formulas.formula import Formula, read_condition
from problems.formulas.scope import Scope, built_in_constants, read_constants, read_macros, read_variables
from problems.gaps import TEXT_GAP as TEXT_GAP
from problems.gaps import check_gaps, math_faults
from problems.givens import declare_givens, define_given, drawing_order
from problems.graph import plan
from problems.model import Block, Condition, DrawFrom, Given, Problem, Step
from problems.pictures import read_figure, read_plot
from problems.repetition import repeat_entry
from problems.source import COURSE_FILE, Source
from problems.spellings import Extra, read_extra
from problems.steps.reading import declare_steps, read_step
from problems.tables import Table, read_table
from problems.text import Text

FORMAT_VERSION = 2
DEFAULT_CLEARANCE = 0.01


@lru_cache(maxsize=256)
def load_problem(source: Source) -> Problem:
    """Raises `FormatError`, naming the file, the step and the cause."""
    scope, spellings = read_course_scope(source.files)
    with at(file=source.main_file), Fields(parse_toml(source.files.get(source.main_file, ""))) as document:
        check_version(document, FORMAT_VERSION)
        spellings = read_extra(document.get("units", dict, {})) + spellings
        return _read_problem(source, document, extend_scope(scope, document), spellings)


def read_course_scope(files: Mapping[str, str]) -> tuple[Scope, Extra]:
    """The tables, constants and functions that a course's files offer, and its unit spellings."""
    tables = {
        PurePosixPath(name).stem: _table_file(name, text) for name, text in files.items() if name.startswith("tables/")
    }
    with at(file=COURSE_FILE):
        course = Fields(parse_toml(files.get(COURSE_FILE, "")))
        return extend_scope(Scope(built_in_constants(), tables), course), read_extra(course.get("units", dict, {}))


def extend_scope(scope: Scope, document: Fields) -> Scope:
    tables = dict(scope.tables)
    for name, entry in document.get("table", dict, {}).items():
        with at("table", name):
            tables[name] = read_table(name, entry)
    return Scope({**scope.names, **read_constants(document)}, tables, macros={**scope.macros, **read_macros(document)})


def check_version(document: Fields, latest: int = 1) -> None:
    if document.get("format", int, 1) > latest:
        raise FormatError("the file needs a newer Stepmark", "для этого файла нужна более новая версия Stepmark")


def read_conditions(document: Fields, key: str, scope: Scope) -> tuple[Condition, ...]:
    conditions = []
    for item in document.items(key):
        with at(key):
            for entry in repeat_entry({"that": item} if isinstance(item, str) else item):
                with Fields(entry) as fields:
                    text = fields.need("that", str)
                    with at(text[:60]):
                        conditions.append(Condition(text, read_condition(text, scope), fields.text("message")))
    return tuple(conditions)


@lru_cache(maxsize=256)
def _table_file(name: str, text: str) -> Table:
    with at(file=name):
        return read_table(PurePosixPath(name).stem, parse_toml(text))


def _read_problem(source: Source, document: Fields, scope: Scope, spellings: Extra) -> Problem:
    scope = scope.with_names(read_variables(document))
    declared_givens, declared_steps = declare_givens(document, scope), declare_steps(document, scope)
    scope = with_declared(scope, declared_givens + declared_steps)
    drawn = {entry.quantity.name: define_given(entry, scope) for entry in declared_givens}
    givens = {name: given for name, given in drawn.items() if not given.hidden}
    blocks = plan({entry.quantity.name: read_step(entry, scope, document) for entry in declared_steps})
    steps = {step.name: step for block in blocks for step in block.steps}
    for section in ("system", "repeat"):  # read by the steps that name them
        document.get(section, dict, {})
    require = read_conditions(document, "require", scope)
    _check_steps(blocks, require, drawn.keys() - givens.keys())
    problem = Problem(
        id=source.id,
        title=document.text("title", required=True),
        topic=document.text("topic"),
        origin=document.text("origin"),
        statement=_with_known_gaps("statement", document.text("statement", required=True), givens),
        notes=tuple(_with_known_gaps("notes", note, givens) for note in _texts(document, "notes")),
        caveats=_texts(document, "caveats"),
        givens=givens,
        drawn=drawing_order(drawn),
        draw_from=_read_draw_from(document, source, drawn.values()),
        steps=steps,
        blocks=blocks,
        require=require,
        keep=read_conditions(document, "keep", scope),
        clearance=document.get("clearance", float, DEFAULT_CLEARANCE),
        tables=_shown_tables(document, scope, givens.values(), steps.values()),
        figure=read_figure(document, source.files, scope, givens),
        plots=tuple(read_plot(entry, scope) for entry in document.items("plot")),
        spellings=spellings,
        scope=scope,
        format=document.get("format", int, 1),
    )
    _check_asked_formulas(problem)
    faults = list(_math_faults(problem))
    if faults and problem.format > 1:
        raise faults[0]
    warnings = (*faults, *_listed_as_one(declared_givens))
    for warning in warnings:
        warning.file = source.main_file
    return replace(problem, warnings=warnings) if warnings else problem


def _placed(error: FormatError, *place: str) -> FormatError:
    error.place = place
    return error


def _math_faults(problem: Problem) -> Iterator[FormatError]:
    for key, text in (("statement", problem.statement), *(("notes", note) for note in problem.notes)):
        distinct = {fault.cause: fault for fault in math_faults(text, problem.givens)}
        yield from (_placed(fault, key) for fault in distinct.values())


def _listed_as_one(givens: Iterable[Declaration]) -> Iterator[FormatError]:
    for given in givens:
        is_list = "value" in given.fields and len(given.fields.items("value")) > 1
        if is_list and not given.quantity.value_kind.is_compound:
            warning = FormatError(
                'each variant gets just one of these; write “values” if so meant, or else type = "vector"',
                'в вариант попадёт лишь одно из этих значений; если так и надо, пишите «values», иначе type = "vector"',
            )
            yield _placed(warning, "given", given.quantity.name, "value")


def _check_asked_formulas(problem: Problem) -> None:
    for step in problem.steps.values():
        is_asked = step.ask_formula or (step.value_kind.name == "formula" and not step.hidden)
        if is_asked and step.formula_given:
            with at("step", step.name, "formula_given"):
                raise FormatError(
                    "a formula that is asked for cannot be given", "искомую формулу нельзя давать в условии"
                )
        if step.ask_formula:
            from problems.step_formulas import formula_of  # it brings in the typesetting, which few commands need

            if formula_of(problem, step) is None:
                with at("step", step.name, "ask_formula"):
                    raise FormatError(
                        "this step has no formula that a student could type",
                        "у этого шага нет формулы, которую студент мог бы ввести",
                    )


def _texts(document: Fields, key: str) -> tuple[Text, ...]:
    with at(key):
        return tuple(map(read_text, document.items(key)))


def _with_known_gaps(key: str, text: Text, givens: Mapping[str, Given]) -> Text:
    with at(key):
        check_gaps(text, givens)
    return text


def _check_steps(blocks: tuple[Block, ...], require: tuple[Condition, ...], hidden_givens: set[str]) -> None:
    steps = [step for block in blocks for step in block.steps]
    if all(step.hidden for step in steps):
        raise FormatError("a problem needs at least one step to ask", "в задаче нужен хотя бы один шаг для ответа")
    used: list[tuple[tuple[str, ...], Formula]] = [(("require",), condition.formula) for condition in require]
    used += [(("step", step.name), way) for step in steps for way in (step.formula, *step.also, step.only_if) if way]
    for place, formula in used:
        for name in formula.inputs & hidden_givens:
            with at(*place):
                raise FormatError(f"the student never sees “{name}”", f"студент не видит величину «{name}»")
    passes = {step.name: limits.LOOP_PASSES if block.assumed else 1 for block in blocks for step in block.steps}
    if sum(passes[step.name] * step.formula.node.work() for step in steps) > limits.OPERATIONS:
        raise too_many(limits.OPERATIONS, "operations", "действий")


def _read_draw_from(document: Fields, source: Source, givens: Iterable[Given]) -> DrawFrom | None:
    if "draw_from" in document:
        with at("draw_from"), Fields(document.raw("draw_from")) as fields:
            return DrawFrom(fields.need("project", str), fields.get("stage", str, source.id.rpartition("/")[2]))
    for given in givens:
        if given.draw is None:
            with at("given", given.name, "from"):
                raise FormatError(
                    "needs a range, a list of values or a formula", "нужен диапазон, список значений или формула"
                )
    return None


def _shown_tables(document: Fields, scope: Scope, givens: Iterable[Given], steps: Iterable[Step]) -> tuple[Table, ...]:
    """Every table that the solution reads, and any more that the author lists."""
    nodes = [node for step in steps for node in step.formula.node.walk()]
    nodes += [node for given in givens if given.allowed for node in given.allowed.node.walk()]
    used = [table for node in nodes if (table := getattr(node, "table", None))]
    with at("show_tables"):
        listed = [scope.table(expect(name, str)) for name in document.items("show_tables")]
    return tuple(dict.fromkeys(used + listed))
