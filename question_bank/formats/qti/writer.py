"""Writing a QTI 2.1 content package: a file for each item, a test with a section for each topic, and a manifest."""

import io
import zipfile
from collections.abc import Sequence
from functools import partial
from xml.etree.ElementTree import Element, indent

from question_bank.formats.outgoing import Outgoing, each_written
from question_bank.formats.qti.v2_item import NAMESPACE, write_item
from question_bank.formats.xml_tree import add, to_bytes

NAME = "QTI 2.1"
EXTENSION = "zip"
MEDIA_TYPE = "application/zip"


def write(outgoing: Sequence[Outgoing]) -> bytes:
    names = {id(out): f"item-{place}" for place, out in enumerate(outgoing, 1)}
    manifest = Element("manifest", xmlns="http://www.imsglobal.org/xsd/imscp_v1p1", identifier="stepmark")
    metadata = add(manifest, "metadata")
    add(metadata, "schema", "QTIv2.1 Package")
    add(metadata, "schemaversion", "1.0.0")
    add(manifest, "organizations")
    resource = partial(_add_resource, add(manifest, "resources"))
    files: dict[str, bytes] = {}
    sections: dict[str, list[str]] = {}
    for out, own_files in each_written(outgoing, lambda out: write_item(out, names[id(out)])):
        resource(names[id(out)], "imsqti_item_xmlv2p1", list(own_files))
        sections.setdefault(" / ".join(out.category), []).append(names[id(out)])
        files |= own_files
    if sections:
        test = resource("test", "imsqti_test_xmlv2p1", ["test.xml"])
        test.extend(Element("dependency", identifierref=name) for items in sections.values() for name in items)
        files["test.xml"] = to_bytes(_test(sections))
    indent(manifest)
    return _zipped({"imsmanifest.xml": to_bytes(manifest), **files})


def _add_resource(resources: Element, name: str, kind: str, paths: Sequence[str]) -> Element:
    resource = add(resources, "resource", identifier=name, type=kind, href=f"{name}.xml")
    resource.extend(Element("file", href=path) for path in paths)
    return resource


def _test(sections: dict[str, list[str]]) -> Element:
    test = Element("assessmentTest", xmlns=NAMESPACE, identifier="test", title="Stepmark")
    part = add(test, "testPart", identifier="part", navigationMode="nonlinear", submissionMode="simultaneous")
    for place, (title, items) in enumerate(sections.items(), 1):
        section = add(part, "assessmentSection", identifier=f"section-{place}", title=title, visible="true")
        section.extend(Element("assessmentItemRef", identifier=name, href=f"{name}.xml") for name in items)
    indent(test)
    return test


def _zipped(files: dict[str, bytes]) -> bytes:
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for path, content in files.items():
            archive.writestr(path, content)
    return packed.getvalue()
