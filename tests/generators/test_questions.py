import json
from collections import Counter

import pytest

from generators.questions import draw_computed, draw_question
from problems.errors import InputError
from problems.text import Text
from question_bank.presentation import present, right_answers
from tests.question_bank.samples import SAMPLES, draw, make

SEEDS = range(600)
POOL = [*({"text": f"r{n}", "right": True} for n in range(3)), *(f"w{n}" for n in range(4))]


def shown(question, seed):
    return [option.text["en"] for option in question.body.shown(draw(question, seed))]


@pytest.mark.parametrize("kind", SAMPLES)
def test_a_variant_is_json_and_follows_from_its_seed(kind):
    assert json.loads(json.dumps(draw(SAMPLES[kind], "seed"))) == draw(SAMPLES[kind], "seed")


@pytest.mark.parametrize(("kind", "keys"), [("single", 3), ("computed", 4), ("ordering", 6), ("matching", 6)])
def test_every_key_is_about_as_likely_as_any_other(kind, keys):
    seen = Counter(str(right_answers(SAMPLES[kind], draw(SAMPLES[kind], seed))) for seed in SEEDS)
    assert len(seen) == keys
    assert all(0.7 < times * keys / len(SEEDS) < 1.3 for times in seen.values())


def test_one_seed_does_not_put_every_key_of_a_paper_in_one_place():
    paper = [SAMPLES["single"].changed(id=f"q{n}") for n in range(20)]
    assert len({right_answers(question, draw(question, 7))["a"] for question in paper}) == 3


def test_a_pool_gives_one_right_option_and_keeps_none_of_these_last():
    question = make("single", options=[{"text": "none", "last": True}, *POOL], show=4)
    papers = [shown(question, seed) for seed in range(60)]
    assert all(sorted(name[0] for name in paper[:3]) == ["r", "w", "w"] and paper[3] == "none" for paper in papers)
    assert len({name for paper in papers for name in paper}) == 8


@pytest.mark.parametrize(("keys", "counts"), [({}, {1, 2, 3}), ({"show_right": 2}, {2})])
def test_how_many_right_options_are_drawn(keys, counts):
    question = make("multiple", options=POOL, show=4, **keys)
    assert {sum(name[0] == "r" for name in shown(question, seed)) for seed in range(60)} == counts


def test_options_keep_their_order_when_told_to():
    assert shown(make("single", options=POOL, shuffle=False), 1) == ["r0", "r1", "r2", "w0", "w1", "w2", "w3"]


def test_computed_options_are_distinct_and_follow_the_statement():
    question, slip = SAMPLES["computed"], Text("slip")
    wrong = [(Text("1 W"), slip), (Text("2 W"), slip), (Text("2 W"), slip)]
    variant = draw_computed(question, 1, {"delta": "50 mm"}, Text("A wall."), Text("1 W"), wrong)
    view = present(question, variant, "en")
    assert view.text == "A wall.\n\nWhat is the heat flux?"
    assert sorted(offer.label for offer in view.fields[0].offers) == ["1 W", "2 W"]
    with pytest.raises(InputError, match="no wrong option"):
        draw_computed(question, 1, {}, Text("A wall."), Text("1 W"), wrong[:1])
    with pytest.raises(InputError, match="computed from its problem"):
        draw_question(question, 1)
