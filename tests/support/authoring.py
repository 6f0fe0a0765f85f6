"""Sample material, and the editor driven as a browser without scripts drives it."""

import io
import zipfile
from html.parser import HTMLParser

from app.base.db import db
from app.material.library import operations, texts
from problems.text import Text
from tests.support.kind_files import KIND_FILES

WALL = """\
# A sample, with a comment that the form must not cost.
title = "Sample wall"
topic = "Heat"
statement = "A wall of {area} is {delta} thick."

[given]
area = { unit = "m**2", from = 5, to = 40, step = 1 }
delta = { unit = "mm", from = 40, to = 200, step = 5 }
k = { unit = "W/(m*K)", from = 0.04, to = 0.2, step = 0.01, digits = 2 }

[[step]]
name = "R"
formula = "delta / k"
unit = "m**2*K/W"
also = ["1 / (k / delta)"]

[[step]]
name = "Q"
formula = "area * 100 [K] / R"
unit = "kW"
"""
QUESTIONS = """\
[[question]]
id = "boils"
type = "true-false"
text = "Sample: water boils at 100 °C at any pressure."
answer = false

[[question]]
id = "loss"
type = "computed"
text = "Sample: what is the loss?"
problem = "sample/wall"
step = "Q"
"""
COURSE = {"course.toml": 'title = "Sample"\n', "problems/wall.toml": WALL, "questions/basics.toml": QUESTIONS}
# Its data are fixed, so that a test can type its answers: `MIXED_ANSWERS`.
MIXED = """\
format = 2
title = { en = "Sample circuit", ru = "Пример цепи" }
statement = { en = "A coil of {L} and {R} is fed at {omega}.", ru = "Катушка {L} и {R} питается с частотой {omega}." }

[variable]
t = { unit = "s" }

[given]
R = { unit = "ohm", value = 3, label = { en = "Resistance", ru = "Сопротивление" } }
L = { unit = "mH", value = 40, label = { en = "Inductance", ru = "Индуктивность" } }
omega = { unit = "1/s", value = 100, label = { en = "Angular frequency", ru = "Угловая частота" } }
I_m = { unit = "A", value = 2, label = { en = "Peak current", ru = "Амплитуда тока" } }

[[step]]
name = "X"
label = { en = "Reactance", ru = "Реактивное сопротивление" }
unit = "ohm"
formula = "omega * L"
hint = "Use $X = \\\\omega L$."

[[step]]
name = "Z"
label = { en = "Impedance", ru = "Полное сопротивление" }
type = "complex"
unit = "ohm"
formula = "R + j * X"
weight = 3

[[step]]
name = "u"
label = { en = "Voltage on the inductance", ru = "Напряжение на индуктивности" }
type = "formula"
symbols = ["L", "I_m", "omega", "t"]
unit = "V"
formula = "L * diff(I_m * sin(omega * t), t)"

[[step]]
name = "U"
label = { en = "Peak voltage", ru = "Амплитуда напряжения" }
type = "measurement"
unit = "V"
formula = "I_m * abs(Z) ± 0.03 * I_m * abs(Z)"
"""
MIXED_ANSWERS = {"1.X": "4 ohm", "1.Z": "3+4j ohm", "1.u": "L I_m ω cos(ωt)", "1.U": "10.0 ± 0.3 V"}
# A problem for each kind of value, by name.
KINDS = {name: path.read_text("utf-8") for name, path in KIND_FILES.items()}


def make_course(teacher):
    course = operations.create_course(teacher, Text("Sample", "Sample"))
    db.session.commit()
    return course


def make_piece(course, text=WALL, kind="problem", name="wall", published=True):
    piece = operations.create_piece(course, kind, text, name)
    if published:
        operations.publish(piece, text, texts.checked(piece, text))
    db.session.commit()
    return piece


def zipped(files, root="sample/"):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for path, text in files.items():
            archive.writestr(root + path, text)
    return buffer.getvalue()


def unzipped(data):
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        return {name.partition("/")[2]: archive.read(name).decode() for name in archive.namelist()}


def inputs_of(html):
    """What a browser would send from a page's forms."""
    parser = _Inputs()
    parser.feed(html)
    return parser.values


def send_form(client, piece, typed=(), do="save", page=None, **query):
    url = f"/library/pieces/{piece.id}"
    shown = inputs_of(page or client.get(url, query_string=query).text)
    unknown = [name for name in typed if name not in shown and not name.endswith(("remove", "right", "image"))]
    assert not unknown, unknown
    return client.post(url, data=shown | dict(typed) | {"do": do}, follow_redirects=True)


class _Inputs(HTMLParser):
    def __init__(self):
        super().__init__()
        self.values, self.open = {}, None

    def handle_starttag(self, tag, attrs):
        attrs = dict(attrs)
        if tag == "input" and attrs.get("type") != "file" and (attrs.get("type") != "checkbox" or "checked" in attrs):
            self.values[attrs["name"]] = attrs.get("value", "")
        elif tag in ("textarea", "select"):
            self.values[attrs["name"]], self.open = "", (tag, attrs["name"])
        elif tag == "option" and "selected" in attrs:
            self.values[self.open[1]] = attrs["value"]

    def handle_data(self, data):
        if self.open and self.open[0] == "textarea":
            self.values[self.open[1]] += data.removeprefix("\n").replace("\n", "\r\n")

    def handle_endtag(self, tag):
        if tag in ("textarea", "select"):
            self.open = None
