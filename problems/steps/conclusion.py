"""A conclusion that the student picks from options."""

from problems.errors import at
from problems.fields import Fields, check_option_id
from problems.formulas.formula import read_condition
from problems.formulas.nodes import Branch, Node, Option
from problems.formulas.scope import Scope
from problems.steps.cases import first_that_holds
from problems.steps.kind import Context, StepKind
from problems.text import Text

YES_NO = {"yes": Text("yes", "да"), "no": Text("no", "нет")}


def _options(fields: Fields, _: Scope) -> tuple[dict[str, Text], None]:
    options: dict[str, Text] = {}
    for entry in fields.need("conclusion", list):
        with at("conclusion"):
            case = Fields(entry)
            options.setdefault(check_option_id(case.raw("id")), case.text("label"))
    return options, None


def _outcome(case: Fields) -> Node:
    case.text("label")
    return Option(case.need("id", str))


def _read_yes_if(fields: Fields, context: Context) -> Node:
    with at("yes_if"):
        return Branch(read_condition(fields.raw("yes_if"), context.plain_scope).node, Option("yes"), Option("no"))


CONCLUSION = StepKind(lambda fields, context: first_that_holds(fields, "conclusion", context, _outcome), _options)
YES_IF = StepKind(_read_yes_if, lambda fields, scope: (YES_NO, None))
