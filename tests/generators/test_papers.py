from collections import Counter

import pytest

from generators.papers import deal, numbers_down_the_list, vary


@pytest.mark.parametrize(("size", "each", "papers"), [(3, 1, 31), (35, 5, 30), (7, 7, 4), (10, 3, 1)])
def test_a_pool_is_spread_evenly_and_never_repeats_on_a_paper(size, each, papers):
    hands = deal(range(size), each, [()] * papers, "seed")
    uses = Counter(dict.fromkeys(range(size), 0))
    uses.update(member for hand in hands for member in hand)
    assert [len(set(hand)) for hand in hands] == [each] * papers
    assert max(uses.values()) - min(uses.values()) <= 1


def test_the_seed_decides_the_deal():
    first, again, other = (deal(range(35), 5, [()] * 9, seed) for seed in ("a", "a", "b"))
    assert first == again != other


def test_a_late_paper_takes_the_least_used():
    assert deal("abc", 1, [()], "seed", dealt="aabcc") == [["b"]]


def test_avoided_members_come_last_but_still_fill_a_paper():
    assert deal("abc", 1, ["ab"], "seed", dealt="ccc") == [["c"]]
    assert "c" in deal("abc", 2, ["ab"], "seed")[0]


def test_a_pool_cannot_give_more_than_it_has():
    with pytest.raises(ValueError, match="pool of 2"):
        deal("ab", 3, [()], "seed")


def test_each_member_has_its_variants_drawn_together():
    papers = vary([["a", "b"], ["a"]], lambda member, count: [f"{place} of {count}" for place in range(count)])
    assert papers == [[("a", "0 of 2"), ("b", "0 of 1")], [("a", "1 of 2")]]


def test_manual_numbers_wrap_round():
    assert numbers_down_the_list([1, 2, 5], 4) == [1, 2, 5, 1]
    assert numbers_down_the_list([1, 2, 5], 2, start=2) == [5, 1]
