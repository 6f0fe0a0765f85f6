"""Run as a child process, so that the memory of typesetting goes back to the system: `typesetter.py STEP FOLDER`."""

import sys
from pathlib import Path
from typing import Any

_BLANK = '<svg xmlns="http://www.w3.org/2000/svg" width="60" height="60"><path d="{}" fill="none" stroke="#000"/></svg>'
_CROSSED_FRAME = _BLANK.format("M1 1H59V59H1zL59 59M1 59L59 1")


def compile_chunk(folder: Path) -> None:
    """Set data.json as the folder's next PDF. The folder is Typst's root, so nothing outside it can be read."""
    import typst

    fonts = typst.Fonts(include_system_fonts=False)

    def pdf_of(source: Any) -> bytes:
        return typst.compile(source, root=folder, font_paths=fonts, ignore_system_fonts=True, pdf_tags=False)

    try:
        pdf = pdf_of(folder / "main.typ")
    except typst.TypstError:
        # One drawing that Typst cannot read must not stop a whole group's papers.
        for picture in folder.glob("*.picture"):
            try:
                pdf_of(f'#image(read("{picture.name}", encoding: none))'.encode())
            except typst.TypstError:
                picture.write_text(_CROSSED_FRAME)
        pdf = pdf_of(folder / "main.typ")
    (folder / f"chunk-{len(list(folder.glob('chunk-*'))):05}.pdf").write_bytes(pdf)


def merge_chunks(folder: Path) -> None:
    """Write whole.pdf, and print how many pages it has."""
    from pypdf import PdfWriter

    first, *rest = sorted(folder.glob("chunk-*"))
    whole = PdfWriter(clone_from=first)
    for chunk in rest:
        whole.append(chunk)
    whole.write(folder / "whole.pdf")
    print(len(whole.pages))


if __name__ == "__main__":
    {"compile": compile_chunk, "merge": merge_chunks}[sys.argv[1]](Path(sys.argv[2]))
