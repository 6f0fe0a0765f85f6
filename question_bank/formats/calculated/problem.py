"""A calculated question as the file of a one-step problem."""

import keyword
import math
import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field

import tomli_w

from problems.errors import InputError, SolveError
from problems.fields import NAME
from problems.gaps import TEXT_GAP
from problems.loading import load_problem
from problems.solver import solve
from problems.source import Source
from question_bank.formats.drafts import Data, Draft
from question_bank.images import REFERENCE

ANSWER = "answer"
EXACT = 1e-9
_FIGURE = {"en": "Figure", "ru": "Рисунок"}
_TAKES_ARGUMENT = re.compile(r"(?:[]}^_]|\\(?!(?:cdot|times|approx|pm|[lg]eq?|quad)\b)[a-zA-Z]+)\s*$")
_MOST_SAMPLES = 100


@dataclass(frozen=True, slots=True)
class Sample:
    """Values that the file lists, by our names, and the answer that it gives for them, if any."""

    values: Mapping[str, float]
    answer: float | None = None


@dataclass
class Calculation:
    """`names` leads from the file's names of variables to ours."""

    draft: Draft
    givens: dict[str, Data] = field(default_factory=dict)
    names: dict[str, str] = field(default_factory=dict)

    def add_given(self, own_name: str, keys: Data) -> str:
        name = re.sub(r"\W+", "_", own_name)
        is_taken = name in (ANSWER, "pi", *self.givens) or keyword.iskeyword(name)
        if is_taken or not NAME.fullmatch(name):
            name = next(f"x{n}" for n in range(1, len(self.givens) + 2) if f"x{n}" not in self.givens)
        self.names[own_name], self.givens[name] = name, keys
        return name

    def add_range(self, name: str, low: float, high: float, step: float, listed: Sequence[float] = ()) -> None:
        """If the author put in values beyond the range, it is those values that students were meant to get."""
        if listed and not all(low - step <= value <= high + step for value in listed):
            self.add_given(name, {"values": sorted(set(listed))})
        else:
            if 0 < high - low < step:  # So coarse a step would leave one value.
                step = decimal_step(1 - math.floor(math.log10(high - low)))
            self.add_given(name, {"value": low} if low == high else {"from": low, "to": high, "step": step})

    def source(self, step: Data, samples: Iterable[Sample]) -> Source:
        """The problem, once it has loaded and has given the file's own answers."""
        draft, name = self.draft, self.draft.new_id()
        # A problem has no place for it: a step's note stands on the student's page, and would give the key away.
        if any(map(draft.common.get, ("explanation", "feedback_right", "feedback_wrong"))):
            draft.warn("its feedback gives way to a worked solution", "вместо отзывов будет показано решение")
        pictures = list(dict.fromkeys(draft.images[image] for _, image in REFERENCE.findall(draft.text)))
        document = {
            "title": draft.title or draft.text[:60],
            "topic": " / ".join(draft.category),
            "statement": self._statement() or draft.title,
            "given": self.givens,
            "figure": {"file": f"{name}.svg", "alt": _FIGURE} if pictures else None,
            "step": [_filled({"name": ANSWER, "label": {"en": "Answer", "ru": "Ответ"}, **step})],
        }
        source = Source.single(name, tomli_w.dumps(_filled(document), multiline_strings=True))
        if pictures:
            source = Source(name, {**source.files, f"figures/{name}.svg": _figure(pictures)})
        _check(source, list(samples)[:_MOST_SAMPLES])
        return source

    def _statement(self) -> str:
        """Braces round any other word would read as a gap."""

        def shown(gap: re.Match[str]) -> str:
            if gap[1] is None:
                return self._with_values(gap[0])
            return gap[0] if gap[1] in self.givens else f"{{\u2060{gap[1]}}}"

        return TEXT_GAP.sub(shown, REFERENCE.sub("", self.draft.text).strip())

    def _with_values(self, formula: str) -> str:
        """A value cannot stand inside mathematics, so it splits `$U = {U}$`. Within a fraction it stays a symbol."""
        latex, pieces, start = formula[1:-1], [], 0
        for gap in re.finditer(r"\{(\w+)\}", latex) if not re.search(r"\\(?:left|begin)\b", latex) else ():
            before = latex[: gap.start()]
            if gap[1] in self.givens and before.count("{") == before.count("}") and not _TAKES_ARGUMENT.search(before):
                pieces += [_math(latex[start : gap.start()]), gap[0]]
                start = gap.end()
        rest = latex[start:]
        return " ".join(filter(None, [*pieces, _math(rest)])) if pieces else formula


def decimal_step(decimals: float) -> float:
    return float(f"1e{-int(min(max(decimals, -12), 12))}")


def _math(latex: str) -> str:
    return f"${latex.strip()}$" if latex.strip() else ""


def _filled(keys: Data) -> Data:
    return {key: value for key, value in keys.items() if value}


def _figure(pictures: Sequence[str]) -> str:
    parts = (f'<image y="{400 * n}" width="600" height="390" href="{one}"/>' for n, one in enumerate(pictures))
    return f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 600 {400 * len(pictures)}">{"".join(parts)}</svg>'


def _check(source: Source, samples: Sequence[Sample]) -> None:
    problem = load_problem(source)
    step = problem.steps[ANSWER]
    failures = []
    for sample in samples:
        try:
            ours = step.unit.from_si(solve(problem, sample.values)[ANSWER])
        except SolveError as error:
            failures.append(error)
            continue
        allowed = max(abs(ours) * max(step.tolerance or 0, 1e-6), step.absolute_tolerance or 0) * (1 + EXACT)
        if sample.answer is not None and abs(ours - sample.answer) > allowed:
            raise InputError(
                f"its formula gives {ours:g} where the file has the answer {sample.answer:g}",
                f"формула даёт {ours:g}, а в файле указан ответ {sample.answer:g}",
            )
    if samples and len(failures) == len(samples):
        raise failures[0]
