"""The order in which steps are computed, and the loops among them."""

from collections.abc import Mapping, Set

from problems.errors import FormatError, at
from problems.model import Block, Step

Needs = Mapping[str, Set[str]]


def in_order(needs: Needs) -> list[str]:
    """Each name after those it needs, and otherwise in the author's order."""
    done: dict[str, None] = {}
    place = {name: index for index, name in enumerate(needs)}

    def visit(path: list[str]) -> None:
        *before, name = path
        if name in before:
            with at(name):
                raise _circular(path[before.index(name) :])
        if name not in done:
            for need in sorted(needs[name] & place.keys(), key=place.__getitem__):
                visit([*path, need])
            done[name] = None

    for name in needs:
        visit([name])
    return list(done)


def _circular(names: list[str]) -> FormatError:
    cycle = " → ".join(names)
    return FormatError(
        f"these depend on one another in a circle: {cycle}; if that is meant, give the last step “assume”",
        f"величины зависят друг от друга по кругу: {cycle}; если так нужно, задайте последнему шагу «assume»",
    )


def upstream(needs: Needs, name: str) -> set[str]:
    """Everything that the name depends on, however indirectly."""
    found: set[str] = set()
    waiting = [name]
    while waiting:
        fresh = needs.get(waiting.pop(), set()) - found
        found |= fresh
        waiting += fresh
    return found


def plan(steps: Mapping[str, Step]) -> tuple[Block, ...]:
    needs = {name: needs_of(step) for name, step in steps.items()}
    reach = {name: upstream(needs, name) for name in steps}
    circles = {name: [o for o in steps if o == name or (o in reach[name] and name in reach[o])] for name in steps}
    # A loop stands in the outer order as its first step.
    first = {name: circle[0] for name, circle in circles.items()}
    outer = {
        name: {first[need] for member in circles[name] for need in needs[member] & steps.keys()} - {name}
        for name in first.values()
    }
    with at("step"):
        return tuple(_block([steps[member] for member in circles[name]], needs) for name in in_order(outer))


def needs_of(step: Step) -> set[str]:
    ways = [step.formula, *step.also, *(path.formula for path in step.known_paths)]
    others = [step.only_if, step.assumption.start if step.assumption else None]
    needs = {name for formula in (*ways, *others) if formula for name in formula.inputs}
    return needs | (step.accept.inputs - {step.name} if step.accept else set())


def _block(circle: list[Step], needs: Needs) -> Block:
    steps = {step.name: step for step in circle}
    assumed = [step for step in circle if step.assumption and any(step.name in needs[name] for name in steps)]
    for step in assumed:
        if step.assumption and not step.assumption.start.inputs.isdisjoint(steps):
            with at(step.name, "assume"):
                raise FormatError(
                    "“start” may not use the loop's own steps", "«start» не может зависеть от шагов цикла"
                )
    # Steps written before an assumed one, and that step itself, use its assumed value.
    inner = {
        step.name: needs[step.name] - {later.name for later in circle[index:] if later in assumed}
        for index, step in enumerate(circle)
    }
    return Block(tuple(steps[name] for name in in_order(inner)), tuple(assumed))
