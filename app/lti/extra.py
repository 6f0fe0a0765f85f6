import sys
from importlib.util import find_spec

from problems.errors import InputError

# This interpreter's own pip sees that Stepmark is installed, and so fetches only the extra's libraries.
INSTALL = f'{sys.executable} -m pip install "stepmark[lti]"'


def is_installed() -> bool:
    return find_spec("pylti1p3") is not None


def require_extra() -> None:
    if not is_installed():
        raise InputError(
            "LTI is not installed on this server. Its administrator can see how to add it under Administration → LMS.",
            "На сервере не установлен модуль LTI. Как его добавить, администратор увидит в разделе «Управление → СДО».",
        )
