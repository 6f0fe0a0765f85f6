import re

import pytest

from app.base import features
from app.base.web.bundles import bundle

FILES = [path for feature in features.FEATURES for path in sorted(features.folder(feature).glob("static/*"))]


def test_each_file_comes_once_after_what_it_imports_and_a_script_keeps_its_own_names(tmp_path):
    texts = {
        "all.js": 'import "./one.js";\nimport "./two.js";\n',
        "one.js": 'import { shared } from "./shared.js";\nconst own = 1;\n',
        "two.js": 'import { shared } from "./shared.js";\nconst own = 2;\n',
        "shared.js": "export const shared = 0;\n",
    }
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
    code = re.sub(r"/\*.*\*/", "", bundle(tmp_path / "all.js"))
    assert " ".join(code.split()) == "export const shared = 0; { const own = 1; } { const own = 2; } { }"
    assert bundle(tmp_path / "shared.js") is None


@pytest.mark.parametrize("path", [path for path in FILES if bundle(path)], ids=lambda path: path.name)
def test_a_shipped_bundle_has_no_import_left_and_no_name_twice(path):
    assert not re.search(r"^@?import\b", bundle(path), re.MULTILINE)
    shared_scope = re.sub(r"^\{$.*?^\}\n(?=\n/\*|\Z)", "", bundle(path), flags=re.MULTILINE | re.DOTALL)
    names = re.findall(r"^(?:export )?(?:async )?(?:const|let|class|function) (\w+)", shared_scope, re.MULTILINE)
    assert len(names) == len(set(names))


def test_a_page_has_one_common_style_sheet_which_is_kept(client):
    [address] = re.findall(r'rel="stylesheet" href="([^"]+)"', client.get("/sign-in").text)
    sheet = client.get(address)
    assert (sheet.mimetype, sheet.cache_control.max_age) == ("text/css", 365 * 86400)
    assert (features.folder("web") / "static/forms.css").read_text(encoding="utf-8") in sheet.text
    assert client.get(address, headers={"If-None-Match": sheet.headers["ETag"]}).status_code == 304
