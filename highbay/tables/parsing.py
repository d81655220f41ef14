"""The process that `workbooks` starts: a workbook on standard input, its cells on the output.

It answers with a pickled verdict, and imports little so that it starts at once.
"""

import io
import pickle
import sys
import zipfile
from contextlib import suppress
from typing import Any

from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

from highbay.tables import xls, zipped

_BASE_BYTES = 192 * 2**20
# Measured on the densest sheets, whose cells take 5 to 30 bytes in the file and 100 in memory.
_BYTES_A_BYTE = 16
_MOST_MERGED_CELLS = 1_000_000

_LOCKED = "The workbook is protected by a password. Save a copy without one."
_DAMAGED = (
    "The file starts like a workbook, but is damaged, cut short or of another kind. "
    "Open it in a spreadsheet program and save it again. With curl, send it with --data-binary."
)


def main() -> None:
    data, most_bytes = sys.stdin.buffer.read(), int(sys.argv[1])
    # Tells the caller that a crash from here on is the file's doing.
    sys.stdout.buffer.write(b".")
    sys.stdout.buffer.flush()
    try:
        answer = pickle.dumps(_parse(data, most_bytes))
    except MemoryError:
        answer = pickle.dumps(("too_wide", ""))
    except PasswordError:
        answer = pickle.dumps(("refused", _LOCKED))
    except BaseException:  # A Rust panic is no Exception.
        locked = "EncryptedPackage".encode("utf-16-le") in data
        answer = pickle.dumps(("refused", _LOCKED if locked else _DAMAGED))
    sys.stdout.buffer.write(answer)


def _parse(data: bytes, most_bytes: int) -> tuple[str, Any]:
    is_zip = data.startswith(b"PK")
    if is_zip:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            # zipfile never inflates a member past the size that it declares.
            size = sum(member.file_size for member in archive.infolist())
            if size > most_bytes:
                return "too_large", ""
            if not zipped.is_workbook(archive):
                return "refused", (
                    "The file is a zip archive or a document, not a workbook. "
                    "Send the list itself, as CSV, TSV, xlsx, xls or ods."
                )
            _cap_memory(size + len(data))
            data = zipped.as_shown(archive)
    else:
        _cap_memory(len(data))
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
    shown = {} if is_zip else xls.shown_cells(data)
    sheets, cells = [], 0
    for index, about in enumerate(workbook.sheets_metadata):
        if about.typ == SheetTypeEnum.WorkSheet:
            sheet = workbook.get_sheet_by_index(index)
            lines = _lines(sheet, shown.get(index, {}))
            cells += sum(len(row) for _, row in lines)
            if cells > most_bytes // 4:
                return "too_wide", ""
            hidden = about.visible != SheetVisibleEnum.Visible
            sheets.append((about.name, hidden, lines, _merges(sheet)))
    return "read", sheets


def _cap_memory(size: int) -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        most = _BASE_BYTES + _BYTES_A_BYTE * size
        # A lower limit may be in force already, and macOS refuses this one.
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (most, most))


def _lines(sheet: CalamineSheet, shown: xls.Shown) -> list[tuple[int, list[Any]]]:
    if sheet.start is None:
        return []
    top, left = sheet.start
    rows: list[list[Any]] = sheet.to_python()
    for (row, column), show in shown.items():
        cells = rows[row - top]
        cells[column - left] = show(cells[column - left])
    margin = [""] * left
    return [
        (number, margin + [_plain(cell) for cell in cells])
        for number, cells in enumerate(rows, top + 1)
        if any(not isinstance(cell, str) or cell.strip() for cell in cells)
    ]


def _plain(cell: object) -> object:
    # As a key, True is the same as 1.
    return str(cell).upper() if isinstance(cell, bool) else cell


def _merges(sheet: CalamineSheet) -> list[tuple[int, int, int]]:
    end = sheet.end[0] if sheet.end else 0
    merges = [
        (top + 1, min(bottom, end) + 1, left)
        for (top, left), (bottom, _) in sheet.merged_cell_ranges or ()
        if min(bottom, end) > top
    ]
    if sum(last - first for first, last, _ in merges) > _MOST_MERGED_CELLS:
        raise MemoryError
    return merges


if __name__ == "__main__":
    main()
