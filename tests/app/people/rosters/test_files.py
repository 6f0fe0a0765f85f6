"""Roster files, their limits and the command. All the people are invented samples."""

import io
import json
from dataclasses import asdict
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile

import pytest
import xlsxwriter
import xlwt

from app.cli import main
from app.people.rosters import limits
from app.people.rosters.reading import RosterEntry, read_roster
from app.people.rosters.sheet import shown
from problems.errors import InputError

SAMPLES = Path(__file__).parent / "samples"
INDEX = {entry["file"]: entry["students"] for entry in json.loads((SAMPLES / "index.json").read_text("utf-8"))}


def xlsx(sheets, hidden=(), corner=(0, 0)):
    stream = io.BytesIO()
    with xlsxwriter.Workbook(stream, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            if name in hidden:
                sheet.hide()
            for index, row in enumerate(rows):
                sheet.write_row(corner[0] + index, corner[1], row, book.add_format({"num_format": "0000"}))
    return stream.getvalue()


def zipped(parts):
    stream = io.BytesIO()
    with ZipFile(stream, "w", ZIP_DEFLATED) as archive:
        for name, content in parts.items():
            archive.writestr(name, content)
    return stream.getvalue()


def ods(rows, styles="<d/>"):
    content = f'<d xmlns="urn:x" xmlns:t="urn:t"><spreadsheet><table t:name="ТМ-1">{rows}</table></spreadsheet></d>'
    return zipped(
        {"mimetype": "application/vnd.oasis.opendocument.spreadsheet", "content.xml": content, "styles.xml": styles}
    )


@pytest.mark.parametrize("name", INDEX)
def test_sample(name):
    assert [asdict(entry) for entry in read_roster((SAMPLES / name).read_bytes())] == INDEX[name]


def test_sheets_name_groups_and_repeats_notes_and_hidden_sheets_are_left_out():
    sheets = {
        "ТМ-1": [["ФИО", "Шифр"], ["Ким Ян", 7]],
        "Группа ТМ-2": [["ФИО"], ["Ким Ян"]],
        "Оценки": [["ФИО", "КР"], ["Ким Ян", 5]],
        "Заметки": [["Принести Журналы"]],
        "Архив": [["ФИО"], ["Ли Ия"]],
    }
    assert read_roster(xlsx(sheets, hidden=["Архив"], corner=(2, 27))) == [
        RosterEntry("Ким Ян", "ТМ-1", None, "0007"),
        RosterEntry("Ким Ян", "ТМ-2"),
    ]


def test_xls_keeps_the_zeros_of_a_number_format():
    book, stream = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Sheet1")
    sheet.write(0, 0, "Ann Lee")
    sheet.write(0, 1, 731, xlwt.easyxf(num_format_str="000000"))
    book.save(stream)
    assert read_roster(stream.getvalue()) == [RosterEntry("Ann Lee", number="000731")]


def test_ods_keeps_the_zeros_of_a_number_style():
    styles = (
        '<d><number-style name="N"><number min-integer-digits="6"/></number-style>'
        '<style name="padded" data-style-name="N"/></d>'
    )
    rows = '<table-row><c><p>Ким Ян</p></c><c t:style-name="padded" t:value="731"/></table-row>'
    assert read_roster(ods(rows, styles))[0].number == "000731"


def test_ods_gives_shown_text_without_comments_or_empty_repeats():
    rows = (
        "<table-row><table-cell><annotation><p>Звонил</p></annotation><p>Ким<s/><span>Ян</span></p></table-cell>"
        '<table-cell t:number-columns-repeated="2"/><table-cell t:value="731"><p>000731</p></table-cell></table-row>'
        '<table-row t:number-rows-repeated="1048575"><table-cell t:number-columns-repeated="16384"/></table-row>'
    )
    assert read_roster(ods(rows)) == [RosterEntry("Ким Ян", "ТМ-1", None, "000731")]


@pytest.mark.parametrize(
    "markup",
    [
        "<html><h1>Группа ТМ-1</h1><table><tr><th colspan=2>ФИО<th>Шифр<tr><td>Ким<td>Ян&nbsp;<td>07</table>",
        "<Workbook><Table><Row><Cell>Группа ТМ-1</Cell></Row><Row><Cell>ФИО</Cell><Cell ss:Index='3'>Шифр</Cell></Row>"
        "<Row><Cell ss:MergeAcross='1'><Data>Ким Ян</Data></Cell><Cell>07</Cell></Row></Table></Workbook>",
    ],
)
def test_markup_saved_as_xls(markup):
    assert read_roster(markup.encode("cp1251"), "list.xls") == [RosterEntry("Ким Ян", "ТМ-1", None, "07")]


@pytest.mark.parametrize(
    ("number_format", "text"),
    [("General", "4101"), ("0", "4101"), ("00\\-0000", "00-4101"), ('"S"00000;@', "S04101"), ("0.00", "4101")],
)
def test_number_formats(number_format, text):
    assert shown(4101.0, number_format) == text


REFUSALS = {
    "no students": lambda: b"Name,Email\n",
    "5 MB": lambda: b"a" * (limits.MAX_BYTES + 1),
    "10000 rows": lambda: b"Ann Lee\n" * (limits.MAX_ROWS + 1),
    "than 10000 rows": lambda: xlsx({"Sheet1": [["Ann Lee"]]}, corner=(1_048_575, 16_383)),
    "more than 10000 rows": lambda: ods('<table-row t:number-rows-repeated="999999999"><c><p>A</p></c></table-row>'),
    "1000 columns": lambda: b"Name" + b";x" * limits.MAX_COLUMNS,
    "100 sheets": lambda: xlsx({f"Sheet{index}": [] for index in range(101)}),
    "when unpacked": lambda: zipped({"xl/workbook.xml": bytes(limits.MAX_UNPACKED_BYTES + 1)}),
    "200 characters": lambda: b"Name\n" + b"a" * 201,
    "line 2 has a quote": lambda: b'Name,Group\n"Ann Lee,A\nBo Roy,B\n',
    "line 1 has a quote": lambda: b'"Ann Lee\nBo Roy\nCy Wu\n',
    "format that column as text": lambda: b"Name;Student ID\nAnn Lee;2,02401E+11",
    "damaged": lambda: (SAMPLES / "dekanat-title-above.xlsx").read_bytes()[:3000],
    "is damaged": lambda: (SAMPLES / "group-rows.xls").read_bytes()[:2000],
    "not a spreadsheet": lambda: zipped({"ppt/presentation.xml": "<d/>"}),
}


@pytest.mark.parametrize("cause", REFUSALS)
def test_refusal_names_its_cause(cause):
    with pytest.raises(InputError, match=cause):
        read_roster(REFUSALS[cause]())


def test_command_prints_json_a_table_or_the_cause(capsys, tmp_path):
    sample = str(SAMPLES / "group-rows.xls")
    assert main(["roster", "read", sample, "--json"]) == 0
    assert [json.loads(line) for line in capsys.readouterr().out.splitlines()] == INDEX["group-rows.xls"]
    assert main(["roster", "read", sample]) == 0
    assert capsys.readouterr().out.split()[:5] == ["name", "group", "email", "number", "Анисимова"]
    assert main(["roster", "read", str(tmp_path / "missing.csv")]) == 1
    assert "cannot read" in capsys.readouterr().err


@pytest.mark.parametrize("is_table", [True, False])
def test_a_word_document_gives_its_table_or_its_numbered_list(is_table):
    def paragraph(text, numbered=False):
        runs = "".join(f"<w:r><w:t>{part}</w:t></w:r>" for part in text.split("|"))
        return f"<w:p>{'<w:pPr><w:numPr/></w:pPr>' if numbered else ''}{runs}</w:p>"

    names = ["Образ|цов Иван", "Примерова Анна"]
    rows = [paragraph("№") + "</w:tc><w:tc>" + paragraph("ФИО")]
    rows += [paragraph("", numbered=True) + "</w:tc><w:tc>" + paragraph(name) for name in names]
    table = "<w:tbl>" + "".join(f"<w:tr><w:tc>{row}</w:tc></w:tr>" for row in rows) + "</w:tbl>"
    body = paragraph("Список группы ТМ-21") + (table if is_table else "".join(paragraph(n, True) for n in names))
    data = zipped({"word/document.xml": f'<w:document xmlns:w="w"><w:body>{body}</w:body></w:document>'})
    students = [(student.name, student.group) for student in read_roster(data)]
    assert students == [("Образцов Иван", "ТМ-21"), ("Примерова Анна", "ТМ-21")]
