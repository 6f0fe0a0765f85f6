import json
import zipfile

import pytest

from app.cli import main
from problems.errors import InputError
from question_bank.formats import archive, reading
from question_bank.formats.reading import read_file

ESSAY = '<quiz><question type="essay"><questiontext><text>Опишите работу насоса</text></questiontext></question></quiz>'


@pytest.mark.parametrize(
    ("declared", "saved"), [("windows-1251", "cp1251"), ("UTF-8", "cp1251"), ("UTF-16", "utf-8"), ("UTF-8", "utf-16")]
)
def test_xml_in_the_encodings_that_people_save(declared, saved):
    imported = read_file(f'\n<?xml version="1.0" encoding="{declared}"?><!-- a -->{ESSAY}'.encode(saved))
    assert (imported.format, imported.entries[0].text) == ("moodle-xml", "Опишите работу насоса")


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "no questions"),
        (b"Just a letter.\n\nYours truly", "no questions"),
        (b"<html><style>p {}</style></html>", "no questions"),
        (b"\x89PNG\x00\x01\x02", "not a text file"),
        (b"%PDF\x00\x01\x02", "plain text"),
        (b"{\\rtf1 Steam is a gas. {T}}", "plain text"),
        (b"\x1f\x8b\x08\x00", "Moodle backup"),
        (b"<quiz>\n<question></quiz>", "line 2"),
        (b'<!DOCTYPE quiz [<!ENTITY a "b">]><quiz>&a;</quiz>', "entities"),
        (b'<!DOCTYPE quiz [<!ENTITY a SYSTEM "sample.txt">]><quiz>&a;</quiz>', "entities"),
        (b"<quiz>" + b"<a>" * 200 + b"</a>" * 200 + b"</quiz>", "nested"),
        (b"PK\x03\x04 cut short", "damaged"),
    ],
)
def test_an_unusable_file_is_refused_with_its_cause(data, cause):
    with pytest.raises(InputError, match=cause):
        read_file(data)


@pytest.mark.parametrize(
    ("module", "limit", "cause"),
    [
        (archive, "MAX_MEMBERS", "over 0 files"),
        (archive, "MAX_UNPACKED_MB", "unpacks to over"),
        (reading, "MAX_FILE_BYTES", "file is over"),
        (reading, "MAX_QUESTIONS", "over 0 questions"),
    ],
)
def test_limits(monkeypatch, zipped, module, limit, cause):
    monkeypatch.setattr(module, limit, 0)
    with pytest.raises(InputError, match=cause):
        read_file(zipped({"quiz.xml": ESSAY}))


@pytest.mark.parametrize("path", ["../quiz.xml", "/quiz.xml", "a\\..\\..\\quiz.xml"])
def test_a_path_out_of_the_archive_is_refused(zipped, path):
    with pytest.raises(InputError, match="leads outside"):
        read_file(zipped({path: ESSAY}))


def test_a_compression_with_no_bound_is_refused(zipped):
    with pytest.raises(InputError, match="unusual compression"):
        read_file(zipped({"quiz.xml": ESSAY}, zipfile.ZIP_BZIP2))


def test_ids_differ_across_a_package(entries, zipped):
    assert len({entry.question.id for entry in entries(zipped({"a.xml": ESSAY, "b.xml": ESSAY}))}) == 2


def test_the_command(tmp_path, capsys):
    (path := tmp_path / "bank").write_text("Ice floats. {T}\n\nNo key {~a ~b}")
    assert main(["questions", "read", str(path), "--json"]) == 0
    lines = [json.loads(line) for line in capsys.readouterr().out.splitlines()]
    assert [(line["type"], line["text"], line["supported"], line["reason"]) for line in lines] == [
        ("true-false", "Ice floats.", True, None),
        ("multichoice", "No key", False, "the file names no right answer for it"),
    ]
    assert main(["questions", "read", str(path), "--lang", "ru"]) == 0
    assert "не указан верный ответ" in capsys.readouterr().out
