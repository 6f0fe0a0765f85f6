"""The kinds of question, by their `type` in a file."""

from question_bank.kinds.base import Body
from question_bank.kinds.computed import Computed
from question_bank.kinds.description import Description
from question_bank.kinds.gaps import GAP_KINDS, Gaps
from question_bank.kinds.matching import Matching
from question_bank.kinds.ordering import Ordering
from question_bank.kinds.written import Written

KINDS: dict[str, type[Body]] = {
    **GAP_KINDS,
    "matching": Matching,
    "ordering": Ordering,
    "gaps": Gaps,
    "computed": Computed,
    "written": Written,
    "description": Description,
}
