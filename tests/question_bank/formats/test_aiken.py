import pytest

RUSSIAN = "Какая единица измеряет давление в системе?\nА. паскаль\nВ. ньютон\nС. джоуль\nANSWER: B\n"


def test_keys(entries, credit):
    first, second = entries(
        "Which is\na. unit of x<y?\nA) one\nB) two\nANSWER: B\nNext?\nA. p\nB. q\nC. r\nAnswer: a, c"
    )
    assert first.text == "Which is\na. unit of x<y?"
    assert (credit(first.question, "two"), credit(first.question, "one")) == (1, 0)
    assert (credit(second.question, "p", "r"), credit(second.question, "q")) == (1, 0)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1251", "koi8-r"])
def test_encodings_and_look_alike_letters(only, credit, encoding):
    question = only(RUSSIAN.replace("\n", "\r\n").encode(encoding)).question
    assert (credit(question, "ньютон"), credit(question, "паскаль")) == (1, 0)


def test_faults_are_listed(entries):
    found = entries("One?\nA. p\nB. q\n\nTwo?\nA. p\nB. q\nANSWER: D\n\nThree?\nA. p\nB. q\nANSWER: A")
    assert [(entry.text, entry.supported) for entry in found] == [("One?", False), ("Two?", False), ("Three?", True)]


def test_options_that_read_alike_are_numbered(only, credit):
    entry = only("Which sound?\nA. ?\nB. ?\nANSWER: B")
    assert (credit(entry.question, "2) ?"), credit(entry.question, "1) ?")) == (1, 0)
    assert "fill them in" in entry.warnings[0].en
