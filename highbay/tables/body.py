"""Collects the rows under the header, and sets aside those that are not data."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from highbay.errors import MOST_ERRORS, FieldError, InvalidInputError, invalid, shown
from highbay.problems.wording import joined
from highbay.tables.choosing import Taken
from highbay.tables.finding import Header
from highbay.tables.sheets import Cell, Line
from highbay.tables.texts import key, written
from highbay.tables.totals import MAY_BE_A_TOTAL, Suspect, judge_totals, suspect
from highbay.tables.units import units

_DECORATION = re.compile(r"[-=_─|+: ]*[-=_─]{3}[-=_─|+: ]*|```\w*|# .*", re.DOTALL)
_MAY_BE_DECORATION = ("--", "==", "__", "──", ":-", "+-", "|-", "```", "# ")
_PROSE = re.compile(r"[:：]|\S+ \S+ \S")
# Copying these down a merged cell would count them several times.
_NOT_COPIED = ("quantity", "reserved", "demand")


@dataclass
class Body:
    """The data rows, with a cell for each column that was taken."""

    taken: Taken
    numbers: list[int] = field(default_factory=list)
    rows: list[list[Cell]] = field(default_factory=list)
    # The columns that hold something and have no header.
    unheaded: set[int] = field(default_factory=set)


class _Remarks(defaultdict[str, list[tuple[int, str]]]):
    """For each thing that there is to say about rows, their numbers and first words."""

    def add(self, what: str, number: int, cells: Sequence[Cell]) -> None:
        said = self[what]
        said.append((number, "" if said else next(filter(None, map(written, cells)), "")))

    def sentences(self) -> Iterator[str]:
        for what, rows in self.items():
            (first, words), more = rows[0], [str(number) for number, _ in rows[1:]]
            also = f" The same goes for row{'s' * (len(more) > 1)} {joined(more, 20)}." * bool(more)
            yield f"Row {first} ({shown(words)}) {what}.{also}"


def collect(header: Header, taken: Taken, most_rows: int, warnings: list[str]) -> Body:
    body, remarks = Body(dict(taken)), _Remarks(list)
    for number, cells in header.above:
        remarks.add("was left out: it stands above the header", number, cells)
    claims = list(taken.values())
    columns = [claim.column for claim in claims]
    needed = [at for at, claim in enumerate(claims) if claim.field.never_empty] or [0]
    padding: list[Cell] = [""] * len(header.names)
    suspects: dict[int, Suspect] = {}
    # The rows at the end that read like remarks, such as "Printed by: Li".
    footer: list[Line] = []
    for count, (number, cells) in enumerate(_even_rows(header, body, remarks)):
        if count >= most_rows:
            raise invalid("", f"The table has more than {most_rows:,} rows. Send fewer.")
        full = cells if len(cells) >= len(padding) else [*cells, *padding]
        row = [full[column] for column in columns]
        words = "\n".join([cell for cell in cells if isinstance(cell, str)]).lstrip()
        has_gap = any(str(row[at]).strip() == "" for at in needed)
        if (
            has_gap or words.startswith(_MAY_BE_DECORATION) or not count or _repeats(row, body)
        ) and (reason := _not_data(cells, row, body, not count)):
            remarks.add(f"was left out: {reason}", number, cells)
            continue
        if has_gap or MAY_BE_A_TOTAL.search(words.lower()):
            previous = body.rows[-1] if body.rows else None
            if found := suspect(cells, row, previous, claims):
                suspects[len(body.rows)] = found
        if has_gap and _is_prose(cells, row, body):
            footer.append((number, cells))
        else:
            footer.clear()
        body.numbers.append(number)
        body.rows.append(row)
    for number, cells in footer:
        remarks.add("was left out: it is a remark under the table", number, cells)
        body.numbers.pop()
        body.rows.pop()
        suspects.pop(len(body.rows), None)
    _leave_totals(body, suspects, remarks)
    warnings.extend(remarks.sentences())
    return body


def _even_rows(header: Header, body: Body, remarks: _Remarks) -> Iterator[Line]:
    """The rows with merged cells filled in. One with more cells than headers is refused."""
    width = len(header.names)
    unheaded = [column for column, name in enumerate(header.names) if not name]
    copied = {c.column for name, c in body.taken.items() if name not in _NOT_COPIED}
    merges = defaultdict(list)
    for merge in header.sheet.merges:
        if merge.column in copied and merge.first > header.number:
            merges[merge.first].append(merge)
    carried: dict[int, tuple[int, Cell]] = {}
    faults, usual = [], 0
    for number, cells in header.rows():
        if len(cells) > width and any(map(written, cells[width:])):
            extra = next(filter(None, map(written, cells[width:])))
            faults.append(
                FieldError(
                    "",
                    (
                        f"Row {number} has {len(cells)} cells under {width} headers, so "
                        f"{shown(extra)} has no column. Put quotes round any value that holds the "
                        "separator, or add a header."
                    ),
                )
            )
            if len(faults) == MOST_ERRORS:
                break
            continue
        usual = usual or (len(cells) if len(cells) > width else width)
        if len(cells) != usual and sum(cell != "" for cell in cells) > 1:
            amount = "more" if len(cells) > usual else "fewer"
            remarks.add(
                f"has {amount} cells than the rows above: check that none has moved", number, cells
            )
        for column in unheaded:
            if column >= len(cells):
                break
            if cells[column] != "" and written(cells[column]):
                body.unheaded.add(column)
        if merges:
            carried |= {m.column: (m.last, cells[m.column]) for m in merges.get(number, ())}
            cells = list(cells)
            for column, (last, value) in carried.items():
                if number <= last:
                    cells[column] = value
        yield number, cells
    if faults:
        raise InvalidInputError(faults)


def _repeats(row: Sequence[Cell], body: Body) -> bool:
    return all(
        written(c) == claim.header for c, claim in zip(row, body.taken.values(), strict=True)
    )


def _not_data(cells: Sequence[Cell], row: Sequence[Cell], body: Body, first: bool) -> str | None:
    texts = [text for text in map(written, cells) if text]
    if all(map(_DECORATION.fullmatch, texts)):
        return "it is a rule or a comment"
    if _repeats(row, body):
        return "it repeats the header"
    if not any(map(written, row)):
        return "it has nothing in the columns that were used"
    if first and (scales := _units_row(row, body.taken)):
        for name, scale in scales.items():
            if scale != 1:
                body.taken[name] = replace(body.taken[name], scale=scale)
        return "it gives the units"
    return None


def _units_row(row: Sequence[Cell], taken: Taken) -> dict[str, float]:
    """The worth of each unit, if the row holds units under the numbers and nothing else."""
    scales = {}
    for cell, claim in zip(row, taken.values(), strict=True):
        text, known = written(cell), units(claim.field)
        if not claim.field.numeric:
            if key(text) not in ("", "unit", "units", "einheit", "单位"):
                return {}
        elif key(text) in known and text:
            scales[claim.field.name] = known[key(text)]
        elif re.search(r"\d", text) or (known and key(text) and claim.field.name != "quantity"):
            return {}
        elif text:
            scales[claim.field.name] = 1
    return scales


def _is_prose(cells: Sequence[Cell], row: Sequence[Cell], body: Body) -> bool:
    figures = (c for c, claim in zip(row, body.taken.values(), strict=True) if claim.field.numeric)
    if any(written(cell)[:1].isdecimal() for cell in figures):
        return False
    texts = [text for text in map(written, cells) if text]
    return bool(_PROSE.search(texts[0])) and (len(texts) == 1 or bool(re.search("[:：]", texts[0])))


def _leave_totals(body: Body, suspects: dict[int, Suspect], remarks: _Remarks) -> None:
    dropped = set()
    for at, is_total, remark in judge_totals(body.rows, suspects, list(body.taken.values())):
        remarks.add(remark, body.numbers[at], [suspects[at].label, *body.rows[at]])
        if is_total:
            dropped.add(at)
    if dropped:
        body.numbers = [number for at, number in enumerate(body.numbers) if at not in dropped]
        body.rows = [row for at, row in enumerate(body.rows) if at not in dropped]
