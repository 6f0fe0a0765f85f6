"""Write a problem's statement and worked solution as text and as a picture, for proofreading.

python -m tests.support.look plant-design/furnace-lining --lang ru --out look
"""

import argparse
import html
import re
import shutil
from pathlib import Path
from xml.etree import ElementTree

from jinja2 import Template

from app.papers.attempts.filters import svg_address
from generators.variants import draw_group
from problems import catalogue
from problems.presentation.solution import worked_solution
from problems.presentation.statement import statement

PAGE = Template(
    """<!doctype html><meta charset="utf-8"><body style="font: 15px/1.5 sans-serif; columns: 2; margin: 16px">
<h2>{{ s.title }}</h2><div>{{ s.body }}</div>{% if s.figure %}<img src="{{ svg_address(s.figure) }}">{% endif %}
{% for row in s.givens %}<div>{{ row.label }} {{ row.symbol }} = {{ row.value }}</div>{% endfor %}
{% for note in s.notes %}<p>{{ note }}</p>{% endfor %}
{% for t in s.tables %}<p><b>{{ t.title }}</b> {{ t.caveat }}</p><div>{{ t.header|join(" | ") }}</div>
{% for row in t.rows[:3] %}<div>{{ row|join(" | ") }}</div>{% endfor %}{% endfor %}
{% for f in s.fields if f.is_choice %}<div>[choice] {{ f.label }} {{ f.symbol }}: {{ f.hint }}</div>{% endfor %}
{% for label, lines in s.given_method + s.method %}<p><b>{{ label }}</b><br>{{ lines }}</p>{% endfor %}
{% for step in w.steps %}<p><b>{{ step.label }}: {{ step.value }}</b> {{ step.note }}</p>
{% for line in step.lines %}<div>{{ line }}</div>{% endfor %}{% endfor %}
{% for plot in w.plots %}<p>{{ plot.title }}</p><img src="{{ svg_address(plot.svg) }}">{% endfor %}""",
    autoescape=True,
)
LAYOUTS = {"mfrac": "({})/({})", "msub": "{}_{}", "msup": "{}^({})", "msubsup": "{}_{}^({})", "mroot": "root({}, {})"}


def math_as_text(element):
    parts = [math_as_text(child) for child in element]
    if element.tag in LAYOUTS:
        return LAYOUTS[element.tag].format(*parts)
    text = (element.text or "") + "".join(parts)
    return f"√({text})" if element.tag == "msqrt" else text


def as_text(page):
    def math(match):
        return math_as_text(ElementTree.fromstring(re.sub(r"&[A-Z]\w+;", "", match[0])))

    page = re.sub(r"<math.*?</math>", lambda match: html.escape(math(match)), page, flags=re.S)
    page = re.sub(r"<[^>]*>", "", re.sub(r"</(p|div|h2)>|<br>", "\n", page))
    return re.sub(r"\n\s*\n", "\n", html.unescape(page))


def photograph(pages, folder):
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        tab = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        for name, page in pages.items():
            tab.set_content(page)
            tab.screenshot(path=folder / f"{name}.png", full_page=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("problems", nargs="+", help="problem ids, or a course's id for all of its problems")
    parser.add_argument("--lang", default="en")
    parser.add_argument("--out", type=Path, required=True)
    parser.add_argument("--method", action="store_true", help="add the formulas as the student's page shows them")
    parser.add_argument("--text-only", action="store_true")
    args = parser.parse_args()
    args.out.mkdir(parents=True, exist_ok=True)
    pages = {}
    for problem_id in (
        p for name in args.problems for p in ([name] if "/" in name else catalogue.course(name).problems)
    ):
        problem = catalogue.load(problem_id)
        given = draw_group(problem, 1, 1).variants[0]
        view = statement(problem, given, args.lang, formulas=args.method)
        shown = {"s": view, "w": worked_solution(problem, given, args.lang)}
        name = f"{problem_id.partition('/')[2]}.{args.lang}"
        pages[name] = PAGE.render(**shown, svg_address=svg_address)
        (args.out / f"{name}.txt").write_text(as_text(pages[name]), "utf-8")
    if not args.text_only:
        photograph({name: page for name, page in pages.items() if "<img" in page}, args.out)


if __name__ == "__main__":
    main()
