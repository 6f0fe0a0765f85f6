import json

import pytest

from problems.errors import InputError
from problems.versions import check_can_mark
from tests.support.problem_files import problem_from

SMALL, MIDDLE, LARGE = ["a", "K-20", 20, 30], ["b", "K-45", 45, 32], ["c", "K-90", 90, 35]
NAMED = [SMALL, MIDDLE, LARGE]
NUMBERED = [row[2:] for row in NAMED]
PICK = """
[given]
Q = { value = 30 }
[[step]]
name = "pump"
pick = "pumps"
where = "pumps.flow >= Q"
least = "pumps.flow"
"""
GIVEN = """
[given]
own = { table = "pumps" }
[[step]]
name = "H"
unit = "m"
formula = "own.head * 1 [m]"
"""
CONCLUSION = """
[given]
Q = { value = 30 }
[[step]]
name = "size"
conclusion = [{ id = "one", label = "Small", when = "Q < 40" }, { id = "two", label = "Large" }]
"""


def version(text, rows):
    columns = '[{ name = "flow" }, { name = "head" }]'
    return problem_from(f'{text}\n[table.pumps]\ntitle = "Pumps"\ncolumns = {columns}\nrows = {json.dumps(rows)}')


def refusal(text, before, after, variants=(), new_text=None):
    shown = version(text, before)
    try:
        check_can_mark(shown, version(new_text or text, after), shown.results, variants)
    except InputError as error:
        assert error.message("ru") != error.message("en")
        return error.message("en")
    return None


@pytest.mark.parametrize("text", [PICK, GIVEN])
@pytest.mark.parametrize(
    ("before", "after"),
    [
        (NAMED, NAMED[::-1]),
        (NAMED, [SMALL, ["b", "K-45", 46, 33], LARGE]),
        (NAMED, [SMALL, ["b", "K-45M", 45, 32], LARGE]),
        (NAMED, [["d", "K-8", 8, 18], *NAMED]),
        (NUMBERED, [[20, 30], [45, 35], [90, 35]]),
        (NUMBERED, [*NUMBERED, [160, 40]]),
    ],
)
def test_rows_may_be_corrected_and_added(text, before, after):
    assert refusal(text, before, after) is None


@pytest.mark.parametrize("text", [PICK, GIVEN])
@pytest.mark.parametrize(
    ("before", "after", "row", "fault"),
    [
        (NAMED, [["a", *MIDDLE[1:]], ["b", *SMALL[1:]], LARGE], "K-20", "has moved from the id “a” to “b”"),
        (NAMED, [["x", *SMALL[1:]], MIDDLE, LARGE], "K-20", "has moved from the id “a” to “x”"),
        (NAMED, [SMALL, ["b", "D-60", 60, 50], LARGE], "K-45", "has been replaced by another"),
        (NUMBERED, [[8, 18], *NUMBERED], "1", "has moved from the id “1” to “2”"),
        (NUMBERED, NUMBERED[1:], "1", "has been replaced by another"),
        (NUMBERED, [[20, 30], [60, 50], [90, 35]], "2", "has been replaced by another"),
    ],
)
def test_an_id_must_keep_its_row(text, before, after, row, fault):
    assert refusal(text, before, after) == f"the row “{row}” of the table “Pumps” {fault}"


def test_a_row_may_go_only_if_no_paper_can_hold_it():
    assert "“K-90” of the table “Pumps” is gone" in refusal(PICK, NAMED, NAMED[:2])
    assert refusal(GIVEN, NAMED, NAMED[:2], [{"own": "a"}]) is None
    assert "must be one of" in refusal(GIVEN, NAMED, NAMED[:2], [{"own": "c"}])


def test_an_added_row_cannot_be_the_answer_of_a_paper_that_lacked_it():
    more = [*NAMED, ["d", "K-35", 35, 31]]
    assert refusal(PICK, NAMED, more, [{"Q": "40"}]) is None
    assert "“K-35” becomes the right answer" in refusal(PICK, NAMED, more, [{"Q": "30"}])


def test_options_keep_their_labels():
    swapped = CONCLUSION.replace("Small", "?").replace("Large", "Small").replace("?", "Large")
    translated = CONCLUSION.replace('"Small"', '{ en = "Small", ru = "Малый" }')
    assert "the option “Small” of “size” has moved" in refusal(CONCLUSION, NAMED, NAMED, new_text=swapped)
    assert refusal(CONCLUSION, NAMED, NAMED, new_text=translated) is None


def test_a_length_may_become_a_head_but_not_change_its_unit():
    assert refusal(GIVEN, NAMED, NAMED, new_text=GIVEN + 'kind = "water-head"') is None
    assert "another unit" in refusal(GIVEN, NAMED, NAMED, new_text=GIVEN.replace('"m"', '"mm"'))
