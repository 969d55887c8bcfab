"""A table of synonyms, as `synonyms` writes it or as a user has edited it."""

from pathlib import Path

from . import delimited, xlsx
from .cleaning import one_line
from .files import InputFile
from .records import Request

_WORD, _SYNONYM, _POS = "word", "synonym", "part of speech"


def read_synonyms(path: Path, lang: str) -> list[tuple[str, str, str]]:
    """Each row's word, synonym and part of speech, which may be empty."""
    file = InputFile(path, tags=(lang, lang))
    is_workbook = file.first_bytes().startswith(b"PK\3\4")
    rows = xlsx.first_sheet(file) if is_workbook else delimited.all_rows(file, Request((lang, lang)))
    rows = [
        (line, [one_line(cell).strip() for cell in cells]) for line, cells in rows if "".join(cells).strip()
    ]
    header = [cell.lower() for cell in rows[0][1]] if rows else []
    if _WORD not in header or _SYNONYM not in header:
        cause = f'it must be a table (.tsv, .csv or .xlsx) whose header has "{_WORD}" and "{_SYNONYM}"'
        raise file.error(rows[0][0] if rows else None, cause)
    found = []
    for line, cells in rows[1:]:
        fields = dict(zip(header, cells, strict=False))
        if not (fields.get(_WORD) and fields.get(_SYNONYM)):
            raise file.error(line, "the row lacks its word or its synonym")
        found.append((fields[_WORD], fields[_SYNONYM], fields.get(_POS, "")))
    return found
