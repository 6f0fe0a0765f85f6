import pytest

from problems.presentation.markup import rich_text
from question_bank.formats.drafts import Document, Draft
from question_bank.formats.markup.to_html import to_html


def rich(html, dialect="html"):
    return Draft(Document(""), "").rich(html, dialect)


@pytest.mark.parametrize(
    ("html", "text"),
    [
        ("<p>One<br>two<p><b>Bold <i>too </i></b>plain", "One\ntwo\n\n**Bold too** plain"),
        ("m<sup>-2</sup> H<sub>2</sub>O t<sub>in</sub>", r"m⁻² H₂O t${}_{\text{in}}$"),
        ("<ol><li>a<li>b</ol><ul><li>c</li></ul>", "1. a\n2. b\n\n• c"),
        ("<table><tr><th>d<th>Q<tr><td>5<td><p>7</p></table>", "**d** | **Q**\n5 | 7"),
        (r"\(a<b\) and $$c$$\[d\] for $5", r"$a<b$ and $c$ $d$ for \$5"),
        ("<code>2**3 $$x$$</code>", r"2\*\*3 \$\$x\$\$"),
        ('<img src="/equation_images/x%255E2?scale=1">', "$x^2$"),
        (
            "<m:math><m:mfrac><m:mi>a</m:mi><m:msqrt><m:mn>2</m:mn></m:msqrt></m:mfrac></m:math>",
            r"$\frac{a}{\sqrt{2}}$",
        ),
        ("<script>alert(1)</script><style>p{}</style><![if x]>Hi<![endif]>", "Hi"),
    ],
)
def test_html_becomes_rich_text(html, text):
    assert rich(html) == text


def test_no_markup_reaches_the_page():
    html = '<a href="javascript:x()" onclick="x()">&lt;img src=x onerror=x()&gt;</a>![a](b)<iframe src="x"></iframe>'
    assert "<" not in rich_text(rich(html), "en")


def test_deep_nesting_is_flattened():
    assert rich("<div><b>" * 3000 + "deep") == "**deep**"


@pytest.mark.parametrize("text", ["**Bold** $a<b$ & \\$5\nnext\n\n2\\*\\*3", r"$\{x \mid x > 0\}$ <b>"])
def test_rich_text_survives_html(text):
    assert rich(to_html(text, str)) == text
