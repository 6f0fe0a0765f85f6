import pytest

from problems.decoding import decode_text
from problems.errors import InputError

RUSSIAN = [
    "Ким Виктория",
    "№;ФИО;E-mail\n1;Ёлкин Фёдор;f@example.org\n2;Яшина Юлия;y@example.org",
    "ИВАНОВ ПЁТР СЕРГЕЕВИЧ\nСОКОЛОВА АННА",
    "какое давление у насоса? {=высокое ~низкое}",
]
WESTERN = ["Zoë Marsh", "María José\nInés Muñoz", "Jürgen Groß, Søren Ødegård", "Liam O’Donnell", "20 °C – déjà vu"]


@pytest.mark.parametrize("encoding", ["cp1251", "koi8-r", "cp866", "mac-cyrillic"])
@pytest.mark.parametrize("text", RUSSIAN)
def test_russian_code_pages_are_told_apart(text, encoding):
    text = text.replace("№", "N") if encoding == "koi8-r" else text
    assert decode_text(text.encode(encoding)) == text


@pytest.mark.parametrize("encoding", ["cp1252", "mac-roman"])
@pytest.mark.parametrize("text", WESTERN)
def test_western_code_pages_are_not_taken_for_russian(text, encoding):
    assert decode_text(text.encode(encoding)) == text


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
def test_unicode_reads_with_or_without_a_mark(encoding, mark):
    for text in (*RUSSIAN, *WESTERN, "Иванов", ""):
        assert decode_text((mark + text).encode(encoding)) == text


def test_line_ends_are_normalised():
    assert decode_text(b"a\r\nb\rc\r\r\nd\n\x1a") == "a\nb\nc\nd\n"


def test_a_declared_encoding_is_used_unless_the_bytes_deny_it():
    assert decode_text("Łukasz".encode("cp1250"), "windows-1250") == "Łukasz"
    assert decode_text("Пётр".encode(), "windows-1251") == "Пётр"
    for stale in ("utf-8", "utf-16", "no-such-encoding", "hex"):
        assert decode_text("Пётр".encode("cp1251"), stale) == "Пётр"


def test_damaged_utf8_names_its_line():
    with pytest.raises(InputError, match="line 2"):
        decode_text("Иванов Иван\nПетров".encode()[:-1])


def test_binary_data_is_refused():
    with pytest.raises(InputError, match="not a text file"):
        decode_text(b"\x89PNG\r\n\x1a\n\x00\x00\x00\rIHDR")


@pytest.mark.parametrize(
    ("encoding", "text"),
    [
        ("cp1251", "ШЕВЧЕНКО ЮЛИЯ\nКУЗНЕЦОВ МАКСИМ\nФЁДОРОВ ИЛЬЯ"),
        ("cp1250", "Łukasz Wiśniewski\nPaweł Dąbrowski"),
        ("cp1250", "Jiří Dvořák\nZdeněk Černý"),
        ("cp1250", "Ivan Petrović\nAna Kovačić"),
        ("cp1254", "Ayşe Yılmaz\nİsmail Doğan"),
        ("gbk", "王伟\n李娜\n张敏"),
        ("big5", "陳志明\n林美玲"),
        ("cp932", "山田 太郎\nすずき はなこ"),
        ("cp949", "김민준\n이서연\n박지훈"),
    ],
)
def test_capitals_and_other_languages_keep_their_letters(encoding, text):
    assert decode_text(text.encode(encoding)) == text


def test_a_stray_control_character_is_dropped():
    assert decode_text(b"pres\x02sure") == "pressure"
