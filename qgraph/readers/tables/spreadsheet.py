"""One sheet of an xlsx workbook, as the table of texts that a user sees in it."""

from __future__ import annotations

import datetime
import io
import re
import warnings
import zipfile
from typing import Any

from qgraph.errors import InputError
from qgraph.readers.files import Text, check_size, shown
from qgraph.readers.tables.headers import Columns, header_with, named_header
from qgraph.readers.tables.table import Table
from qgraph.words import suggestion

MOST_CELLS = 20_000_000


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_sheet(
    name: str, data: bytes, sheet: str | None, *, columns: Columns | None = None
) -> Table:
    """Read the named sheet; or the only one in use; or the only one with a source and a target."""
    try:
        _check_archive(name, data)
        tables = _tables(name, data, sheet)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # a damaged archive or sheet raises many kinds
        raise InputError(
            f"{name} is not a readable xlsx workbook ({type(error).__name__}). Save it as xlsx or "
            "CSV, without a password."
        ) from None
    used = {title: table for title, table in tables.items() if table.rows}
    if len(used) > 1:
        headed = [t for t in used if columns and header_with(used[t], columns) is not None]
        headed = headed or [t for t in used if named_header(used[t]) is not None]
        if len(headed) != 1:
            raise InputError(
                f"{name} has the sheets {', '.join(map(shown, used))}. Pick one with --sheet."
            )
        used[headed[0]].notes.append(f"Read the sheet {shown(headed[0])}, and no other.")
        return used[headed[0]]
    return next(iter(used.values()), Table(Text(name, ""), "\t"))


def _check_archive(name: str, data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_size(name, unpacked=sum(member.file_size for member in archive.infolist()))
        for member in archive.namelist():
            if b"<!ENTITY" in archive.read(member).replace(b"\0", b""):
                raise InputError(f"{name} declares XML entities, which are not expanded.")


def _tables(name: str, data: bytes, wanted: str | None) -> dict[str, Table]:
    from openpyxl import load_workbook

    tables, cells = {}, 0
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # about styles and extensions
        sheets = load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets
        titles = [sheet.title for sheet in sheets]
        if wanted not in (None, *titles):
            raise InputError(f"{name} has no sheet {wanted!r}.{suggestion(str(wanted), titles)}")
        for sheet in (sheet for sheet in sheets if wanted in (None, sheet.title)):
            table = tables[sheet.title] = Table(
                Text(f"{name}, sheet {shown(sheet.title)},", ""), "\t"
            )
            sheet.reset_dimensions()  # other programs state them wrongly
            for line, row in enumerate(sheet.iter_rows(), start=1):
                if (cells := cells + len(row) + 1) > MOST_CELLS:
                    raise table.text.error(line, f"more cells than the limit of {MOST_CELLS:,}.")
                table.add(line, [_shown_text(cell, table, line) for cell in row])
            table.trim_margin()
    return tables


def _shown_text(cell: Any, table: Table, line: int) -> str:
    value = cell.value
    if cell.data_type == "e":
        raise table.text.error(line, f"a cell holds the error {shown(str(value))}.")
    if isinstance(value, datetime.date | datetime.time):
        if not any("date" in note for note in table.notes):
            table.notes.append(
                f"Line {line} holds a date. Spreadsheets turn names such as 1-2 into dates."
            )
        return value.isoformat().removesuffix("T00:00:00")
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int | float) and value == int(value):
        padded = re.fullmatch("0+", cell.number_format or "")
        return str(int(value)).zfill(len(padded[0]) if padded else 0)
    return "" if value is None else str(value)
