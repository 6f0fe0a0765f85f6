from importlib.util import find_spec

from problems.errors import InputError

INSTALL = 'pip install "stepmark[lti]"'


def is_installed() -> bool:
    return find_spec("pylti1p3") is not None


def require_extra() -> None:
    if not is_installed():
        raise InputError(
            f"LTI is not installed on this server. Its administrator can add it: {INSTALL}",
            f"На этом сервере не установлен модуль LTI. Администратор может добавить его: {INSTALL}",
        )
