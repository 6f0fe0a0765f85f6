"""What is printed on a student's sign-in slip."""

from collections.abc import Sequence
from dataclasses import dataclass

import segno

from app.base.web.links import public_link
from app.people.identity.codes import access_code
from app.people.identity.models import Student


@dataclass(frozen=True)
class Slip:
    student: Student
    code: str
    link: str

    @property
    def qr_image(self) -> str:
        # Any mask scans; searching for the best one would take most of the page's time.
        return segno.make_qr(self.link, error="M", mask=2).svg_data_uri(light="#fff", omitsize=True)


def make_slips(students: Sequence[Student]) -> list[Slip]:
    sign_in = public_link("accounts.sign_in")
    codes = map(access_code, students)
    return [Slip(student, code, f"{sign_in}#{code}") for student, code in zip(students, codes, strict=True)]
