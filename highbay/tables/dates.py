"""Cells as dates and times, under each order of day, month and year."""

import re
import unicodedata
from datetime import date, datetime, time, timedelta

from highbay.tables.sheets import Cell
from highbay.tables.texts import Bad, Either, Noted, key

_ISO = re.compile(r"\d{4}-\d\d-\d\d(?:[T ]\d\d:\d\d(?::\d\d)?)?", re.ASCII)
_CLOCK = re.compile(
    r"(?:T|,? +)(?P<early>上午|下午)? ?(?P<hour>\d\d?):(?P<minute>\d\d)"
    r"(?::(?P<second>\d\d)(?P<fraction>[.,]\d{1,9})?)? ?(?P<late>[AP]M)? ?"
    r"(?:(?P<utc>Z|UTC|GMT)? ?(?P<offset>[+-]\d\d(?::?[0-5]\d)?)?)$",
    re.ASCII,
)
_YEAR_FIRST = re.compile(
    r"(\d{4})[-/.年년] ?(\d\d?)[-/.月월] ?(\d\d?)[日일号.]?|(\d{4})(\d\d)(\d\d)"
)
_ANY_ORDER = re.compile(r"(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d\d|\d{4})")
_DAY_THEN_NAME = re.compile(r"(\d\d?)(?:ST|ND|RD|TH)?[-/. ]*([^\W\d_]+)[-/., ]*(\d\d|\d{4})")
_NAME_THEN_DAY = re.compile(r"([^\W\d_]+)[-/. ]*(\d\d?)(?:ST|ND|RD|TH)?[-/, ]+(\d\d|\d{4})")
_YEAR_THEN_NAME = re.compile(r"(\d{4})[-/. ]([^\W\d_]+)[-/. ](\d\d?)")
_WEEKDAY = re.compile(r"^(MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*,? ")
_SERIAL = re.compile(r"\d{5}([.,]\d+)?")
_MONTH_NAMES = (
    "jan january januar janvier janv enero ene",
    "feb february februar fevrier fevr febrero",
    "mar march marz mrz mars marzo",
    "apr april avril avr abril abr",
    "may mai mayo",
    "jun june juni juin junio",
    "jul july juli juillet juil julio",
    "aug august aout agosto ago",
    "sep sept september septembre septiembre",
    "oct october okt oktober octobre octubre",
    "nov november novembre noviembre",
    "dec december dez dezember decembre diciembre dic",
)
_MONTHS = {name: str(n) for n, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_EXCEL_EPOCH = datetime(1899, 12, 30)
# From 1954 to 2119. A number outside is more likely a count of days or a code.
_SERIALS = (20_000, 80_000)
_NOT_A_DATE = Bad("is not a date. Write it like 2026-03-02")


def read_date(cell: Cell) -> str | Either | Noted | Bad:
    """The date or time as ISO 8601 text. Midnight without a zone is the plain date."""
    if isinstance(cell, date):
        return _iso(cell)
    if isinstance(cell, int | float):
        cell = f"{cell:.15g}"
    if not isinstance(cell, str) or len(cell) > 60:
        return _NOT_A_DATE
    try:
        if _ISO.fullmatch(cell):
            return _iso(datetime.fromisoformat(cell))
        return _read(_WEEKDAY.sub("", unicodedata.normalize("NFKC", cell).upper()))
    except ValueError:
        return Bad("is not a date or time that exists")


def _read(text: str) -> str | Either | Noted | Bad:
    if _SERIAL.fullmatch(text):
        days = float(text.replace(",", "."))
        if not _SERIALS[0] <= days <= _SERIALS[1]:
            return _NOT_A_DATE
        moment = _iso(_EXCEL_EPOCH + timedelta(seconds=round(days * 86_400)))
        return Noted(moment, f"was read as Excel's number for {moment}")
    clock = time()
    if found := _CLOCK.search(text):
        text, clock = text[: found.start()], _clock(found)
    if found := _YEAR_FIRST.fullmatch(text):
        year, month, day = filter(None, found.groups())
        return _moment(year, month, day, clock) if int(year) >= 1900 else _NOT_A_DATE
    if found := _ANY_ORDER.fullmatch(text):
        return _in_each_order(found[1], found[2], found[3], clock)
    for spelling, order in (
        (_DAY_THEN_NAME, (3, 2, 1)),
        (_NAME_THEN_DAY, (3, 1, 2)),
        (_YEAR_THEN_NAME, (1, 2, 3)),
    ):
        if found := spelling.fullmatch(text):
            year, name, day = map(found.group, order)
            if key(name) in _MONTHS:
                return _moment(year, _MONTHS[key(name)], day, clock)
    return _NOT_A_DATE


def _in_each_order(first: str, second: str, third: str, clock: time) -> Either:
    orders = {"dmy": (third, second, first), "mdy": (third, first, second)}
    if len(first) == len(third) == 2:
        orders["ymd"] = (first, second, third)
    readings = Either()
    for order, (year, month, day) in orders.items():
        try:
            readings[order] = _moment(year, month, day, clock)
        except ValueError:
            continue
    if not readings:
        raise ValueError("no order gives a date")
    return readings


def _clock(parts: re.Match[str]) -> time:
    hour = int(parts["hour"])
    if half := parts["early"] or parts["late"]:
        if hour > 12:
            raise ValueError("past 12 on a 12-hour clock")
        hour = hour % 12 + 12 * (half in ("PM", "下午"))
    zone = parts["offset"] or ("Z" if parts["utc"] else "")
    seconds = (parts["second"] or "00") + (parts["fraction"] or "")
    return time.fromisoformat(f"{hour:02}:{parts['minute']}:{seconds}{zone}")


def _moment(year: str, month: str, day: str, clock: time) -> str:
    # Expiry dates run ahead, and 99 is how many systems write "never".
    century = 2000 if len(year) == 2 else 0
    return _iso(datetime.combine(date(century + int(year), int(month), int(day)), clock))


def _iso(moment: date) -> str:
    if isinstance(moment, datetime) and moment.tzinfo is None and moment.time() == time():
        moment = moment.date()
    return moment.isoformat()
