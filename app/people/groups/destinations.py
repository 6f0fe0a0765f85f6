"""Which group each part of a roster goes to. Between preview and saving, the roster travels in a signed field."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from itsdangerous import BadData, URLSafeSerializer

from app.base.settings import current_settings
from app.people.groups.importing import Match, by_group, folded, import_entries, match_entries
from app.people.groups.operations import create_group, groups_of
from app.people.identity.models import MAX_NAME, Group, Teacher
from app.people.rosters.reading import RosterEntry
from problems.errors import InputError

NEW, SKIP = "new", "skip"
MAX_GROUPS = 100


@dataclass(frozen=True)
class Section:
    name: str
    entries: Sequence[RosterEntry]
    target: Group | None
    is_skipped: bool
    may_be_new: bool

    @property
    def choice(self) -> str:
        return SKIP if self.is_skipped else str(self.target.id) if self.target else NEW

    @property
    def matches(self) -> list[Match]:
        return match_entries(self.entries, self.target.students if self.target else [])


def open_groups(teacher: Teacher, *also: Group | None) -> list[Group]:
    return [group for group in groups_of(teacher) if not group.archived or group in also]


def group_named(name: str, groups: Sequence[Group]) -> Group | None:
    return next((group for group in groups if folded(group.name) == folded(name)), None)


def plan(
    entries: Sequence[RosterEntry], groups: Sequence[Group], home: Group | None, chosen: Mapping[str, str], unnamed: str
) -> list[Section]:
    """The teacher's choice for each part; by default `home` for a single part, else the group of the same name."""
    parts = by_group(entries)
    if len(parts) > MAX_GROUPS:
        raise InputError(f"The list has over {MAX_GROUPS} groups.", f"В списке больше {MAX_GROUPS} групп.")
    by_id = {str(group.id): group for group in groups}
    sections = []
    for index, (named, members) in enumerate(parts.items()):
        name, choice = (named or unnamed)[:MAX_NAME], chosen.get(f"target-{index}", "")
        target = by_id.get(choice) or (home if not choice and (len(parts) == 1 or not named) else None)
        namesake = group_named(name, groups)
        may_be_new = namesake is None if named else home is None
        sections.append(Section(name, members, target or namesake, choice == SKIP, may_be_new))
    return sections


def carry_out(sections: Sequence[Section], teacher: Teacher, time_zone: str) -> dict[Group, int]:
    """How many students each group gained. Parts bound for one group go in together, so their namesakes survive."""
    bound: dict[Group, list[RosterEntry]] = {}
    for section in sections:
        if not section.is_skipped:
            bound.setdefault(section.target or create_group(teacher, section.name, time_zone), []).extend(
                section.entries
            )
    return {group: len(import_entries(group, entries)) for group, entries in bound.items()}


def pack(entries: Sequence[RosterEntry]) -> str:
    return _signer().dumps([[entry.name, entry.group, entry.email, entry.number] for entry in entries])


def unpack(packed: str) -> list[RosterEntry]:
    try:
        return [RosterEntry(*fields) for fields in _signer().loads(packed)]
    except BadData:
        raise InputError(
            "The list did not arrive whole. Paste or upload it again.",
            "Список повреждён. Вставьте или загрузите его снова.",
        ) from None


def _signer() -> URLSafeSerializer:
    return URLSafeSerializer(current_settings().keyed_hash("roster preview"))
