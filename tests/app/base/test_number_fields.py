import pytest
from flask_babel import force_locale
from werkzeug.datastructures import MultiDict

from app.base.web.forms import Form, NumberField, WholeNumberField, shown_number


class Sample(Form):
    amount = NumberField()
    count = WholeNumberField()


def sent(app, lang, **typed):
    with app.test_request_context(headers={"Accept-Language": lang}), force_locale(lang):
        form = Sample(MultiDict(typed))
        form.validate()
        return form


@pytest.mark.parametrize("name", ["amount", "count"])
def test_a_number_with_two_readings_is_refused_with_both(app, name):
    field = sent(app, "en", **{name: "1,500"})[name]
    assert field.data is None
    assert "“1500” or “1.500”" in field.errors[0]


@pytest.mark.parametrize(("typed", "meant"), [("1,500", 1.5), ("12 500", 12500), ("1 2", None), ("1_0", None)])
def test_a_number_is_read_as_a_students_is(app, typed, meant):
    assert sent(app, "ru", amount=typed).amount.data == meant


@pytest.mark.parametrize(("typed", "meant"), [("1 000", 1000), ("2,5", None), ("9" * 30, None)])
def test_a_whole_number_is_whole_and_fits_a_column(app, typed, meant):
    assert sent(app, "ru", count=typed).count.data == meant


@pytest.mark.parametrize("lang", ["en", "ru"])
def test_what_a_field_shows_reads_back_unchanged(app, lang):
    for number in (1.125, 1500, -0.001, 1.234e-7, 6.022e23, 123456.789, 3.14159265358979):
        with app.test_request_context(headers={"Accept-Language": lang}), force_locale(lang):
            shown = shown_number(number)
        assert sent(app, lang, amount=shown).amount.data == number
