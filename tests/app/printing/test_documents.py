import base64
import io
import re

import pytest
from PIL import Image
from pypdf import PdfReader

from app.papers.dealing.publishing import publish
from app.papers.facts.queries import GROUP_PARTS, papers_of
from app.printing import press
from app.printing.press import Order, print_papers
from app.printing.tree import tree
from problems import catalogue
from problems.presentation.markup import rich_text
from problems.text import Text
from question_bank.images import image_address
from tests.question_bank.samples import make
from tests.support.factories import make_group
from tests.support.papers import make_assignment, make_own_assignment
from tests.support.printing import one_of_each_kind

CODE = '#read("job.json") $x$ *b* _i_ <l> @r // c'


def pages(assignment, document="papers", lang="en", **options):
    pdf = print_papers(assignment, papers_of(assignment, GROUP_PARTS), Order(document, lang, **options))
    found = PdfReader(io.BytesIO(pdf.content)).pages
    assert len(found) == pdf.pages
    return found


def words(found):
    return " ".join(" ".join(page.extract_text() for page in found).split())


def question(text, **keys):
    return make("short", text=text, answers=["a"], **keys)


def bitmap(form):
    saved = io.BytesIO()
    Image.new("RGB", (60, 40), "red").save(saved, form)
    return saved.getvalue()


@pytest.mark.parametrize(("document", "lang"), [("papers", "ru"), ("key", "en"), ("solutions", "ru")])
def test_a_problem_of_each_course_and_a_question_of_each_kind_print(teacher, document, lang):
    problems = {name.partition("/")[0]: name for name in catalogue.problem_ids()}
    group = make_group(teacher, size=1)
    assignment = make_assignment(group, problems=problems.values(), questions=one_of_each_kind(), shows="formulas")
    text = words(pages(assignment, document, lang))
    assert group.students[0].name in text
    assert "\\" not in text, "a formula is shown as its source"
    if document != "key":
        assert all(catalogue.load(name).title[lang][:15] in text for name in problems.values())


def test_only_the_key_and_the_solutions_give_results_away(teacher):
    assignment = make_assignment(make_group(teacher, size=1))
    result = re.search(r"= ([\d.]+) °C", words(pages(assignment, "key")))[1]
    assert result in words(pages(assignment, "solutions"))
    papers = words(pages(assignment))
    assert f"{result} °C" not in papers
    assert "Formulas of the method" not in papers


@pytest.mark.parametrize(("two_sided", "length"), [(True, 2), (False, 1)])
def test_each_paper_starts_on_a_new_sheet_across_chunks(group, monkeypatch, two_sided, length):
    monkeypatch.setattr(press, "CHUNK_CHARACTERS", 1200)
    found = pages(make_assignment(group, problems=(), questions=[question("Sample?")]), two_sided=two_sided)
    assert len(found) == 3 * length
    for student, first in zip(group.students, found[::length], strict=True):
        assert student.name in words([first])
        assert "Page 1 of 1" in words([first])


def test_what_users_wrote_stays_text(teacher):
    group = make_group(teacher, size=1)
    group.name = group.students[0].name = CODE
    asked = question('#panic("a") $\\text{ panic("b") }$ $\\nosuch{#panic()}$ \x07')
    text = words(pages(make_assignment(group, problems=(), questions=[asked], title=Text(CODE, CODE)), two_sided=False))
    assert text.count(CODE) >= 3
    assert '#panic("a")' in text
    assert "\\nosuch{#panic()}" in text


def test_any_formula_prints(teacher):
    formulas = (
        r"\bar{x}\dot m\vec{v}\hat a\tilde b\overline{ab}\underline{c}\sum_{i=1}^n\int_0^1\lim_{x\to0}\sqrt[3]{x}",
        r"\begin{cases}a&b\\c\end{cases}\binom{a}{b}\underbrace{a}_b\overbrace{a}^b\!\cancel{x}\phantom{y}\left[a\right.",
        r"{}^{14}C\frac{}{}\not=\mathbb{R}\mathcal{L}\text{й}\widehat{abc}\overrightarrow{AB}\xrightarrow{t}\boxed{1}",
        r"\begin{matrix}\end{matrix}\begin{aligned}a&=1\\b&=2\end{aligned}\big(\color{red}x\not\alpha",
        r"\frac{1}{" * 40 + "x" + "}" * 40,
        "\\frac{" + "+".join(["12345"] * 40) + "}{2}",
    )
    asked = question("\n\n".join(f"$${formula}$$" for formula in formulas) + " The end")
    assert "The end" in words(pages(make_assignment(make_group(teacher, size=1), problems=(), questions=[asked])))


def test_pictures_print_and_load_nothing_and_broken_ones_stop_nothing(teacher, tmp_path):
    (outside := tmp_path / "outside.png").write_bytes(bitmap("PNG"))
    inside = "data:image/png;base64," + base64.b64encode(bitmap("PNG")).decode()
    drawing = '<svg xmlns="http://www.w3.org/2000/svg" width="90" height="{}"><text y="20">{}</text>{}</svg>'
    files = {
        "photo": bitmap("JPEG"),
        "linked": drawing.format(40, "Linked", f'<image href="{outside}" width="9" height="9"/>').encode(),
        "whole": drawing.format(40, "Whole", f'<image href="{inside}" width="9" height="9"/>').encode(),
        "flat": drawing.format(0, "Flat", "").encode(),
        "cut": bitmap("PNG")[:40],
    }
    images = {name: image_address(content) for name, content in files.items()}
    asked = question(" ".join(f"![the {name} one]({name})" for name in images), images=images)
    [page] = pages(make_assignment(make_group(teacher, size=1), problems=(), questions=[asked]), two_sided=False)
    assert len(page.images) == 2
    assert all(text in words([page]) for text in ("Linked", "Whole", "could not be printed. the cut one"))


def test_a_step_asked_as_multiple_choice_has_its_number_in_the_key(teacher):
    assignment = make_assignment(make_group(teacher, size=1), published=False)
    assignment.items[0].entries[0].as_choice = ["q"]
    publish(assignment)
    number, value = re.search(r"= (\d)\) ([\d.]+)", words(pages(assignment, "key"))).groups()
    options = papers_of(assignment)[0].parts[0].variant["options"]["q"]
    assert float(options[int(number) - 1]["text"]["en"].split()[0]) == pytest.approx(float(value), rel=0.01)


def test_only_markup_is_read_as_markup():
    assert tree("<strong>a</strong>") == ["<strong>a</strong>"]
    assert tree(rich_text("**a**", "en")) == [{"is": "strong", "of": (["a"],)}]


def test_the_key_keeps_the_order_of_the_paper(teacher):
    group = make_group(teacher, size=1)
    text = words(pages(make_assignment(group, questions=[question("Sample?")]), "key"))
    assert text.index("1.1") < text.index("2. a")


def test_a_printed_field_says_how_to_give_a_direction(teacher):
    text = words(pages(make_assignment(make_group(teacher, size=1), problems=["examples/two-source-circuit"])))
    assert text.count("or use a sign") == 3
    assert "significant digits" in text


def test_a_printed_step_with_its_own_digits_overrides_the_general_rule(teacher):
    text = 'format = 2\ntitle = "T"\nstatement = "{a}"\n[given]\na = { from = 1, to = 9 }\n'
    text += '[[step]]\nname = "y"\nformula = "a / 7"\nsignificant_digits = 2\n'
    printed = words(pages(make_own_assignment(make_group(teacher, size=1), text)))
    assert "exactly 2" in printed
    assert "Where a step says how to round" in printed
