"""Requests to an LMS, with the limits that the library leaves out, and failures put into words."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any
from urllib.parse import urljoin, urlsplit

import requests
from pylti1p3.exception import LtiException, LtiServiceException
from pylti1p3.registration import Registration
from pylti1p3.service_connector import ServiceConnector, TServiceConnectorResponse
from requests.utils import parse_header_links

from problems.errors import InputError

CONNECT_SECONDS = 5.0
READ_SECONDS = 15.0
MAX_PAGES = 500

# What the library raises on JSON of another shape than it expects.
MALFORMED = (LtiException, ValueError, LookupError, TypeError, AttributeError)


class TimedSession(requests.Session):
    def __init__(self) -> None:
        super().__init__()
        self.headers["User-Agent"] = "Stepmark"
        self.max_redirects = 0  # A redirect turns a POST into a GET, whose success would pass for a stored mark.

    def request(self, *args: Any, **options: Any) -> requests.Response:
        options["timeout"] = (CONNECT_SECONDS, READ_SECONDS)
        return super().request(*args, **options)


class Connector(ServiceConnector):
    """Keeps its tokens for as long as one job lasts."""

    def __init__(self, registration: Registration, session: TimedSession) -> None:
        super().__init__(registration, session)
        self._tokens: dict[str, str] = {}

    def _get_cached_access_token(self, scope_key: str) -> str | None:
        return self._tokens.get(scope_key)

    def _cache_access_token(self, scope_key: str, access_token: str, expires_in: float) -> None:
        self._tokens[scope_key] = access_token

    def get_paginated_data(self, scopes: Sequence[str], url: str | None, *_: Any, **options: Any) -> Any:
        """The library's own never ends on a loop, follows a link to any host, and misses an unquoted `rel=next`."""
        for _page in range(MAX_PAGES):
            if not url:
                return
            page = self.make_service_request(scopes, url, case_insensitive_headers=True, **options)
            yield page
            url = _next_page(url, page)
        raise InputError(f"The LMS's list runs past {MAX_PAGES} pages.", f"В списке СДО больше {MAX_PAGES} страниц.")


@contextmanager
def explained() -> Iterator[None]:
    try:
        yield
    except LtiServiceException as error:
        raise _refusal(error.response) from error
    except requests.HTTPError as error:
        raise _refusal(error.response) from error
    except requests.TooManyRedirects as error:
        raise InputError(
            "The LMS answered with a redirect. The administrator should check its registered addresses.",
            "СДО ответила перенаправлением. Администратору нужно проверить её адреса в настройках.",
        ) from error
    except requests.exceptions.SSLError as error:
        raise InputError("The LMS's certificate is not trusted.", "Сертификат СДО не прошёл проверку.") from error
    except InputError:
        raise
    except MALFORMED as error:
        raise InputError("The LMS's answer could not be read.", "Не удалось разобрать ответ СДО.") from error
    except requests.RequestException as error:
        raise InputError("The LMS is not answering.", "СДО не отвечает.") from error


def _refusal(response: Any) -> InputError:
    detail = f"HTTP {response.status_code}, {urlsplit(response.url).path}"
    return InputError(f"The LMS refused the request ({detail}).", f"СДО отклонила запрос ({detail}).")


def _next_page(url: str, page: TServiceConnectorResponse) -> str | None:
    links = parse_header_links(page["headers"].get("link", ""))
    following = next((urljoin(url, link["url"]) for link in links if link.get("rel") == "next"), None)
    if following and urlsplit(following)[:2] != urlsplit(url)[:2]:
        raise InputError(
            "The LMS's list goes on at another address, to which Stepmark does not send its token.",
            "Список СДО продолжается по другому адресу, а туда Stepmark свой токен не отправляет.",
        )
    return following
