import pytest

from tests.tables.reader import PATTERN, read, refusal, values


@pytest.mark.parametrize(
    ("pattern", "code", "place"),
    [
        (PATTERN, "12-06-01", (12, 6, 1)),
        (PATTERN, "WH/Stock/12-06-01/left", (12, 6, 1)),
        (PATTERN, "WH-12-06-01", (12, 6, 1)),
        (PATTERN, "WH1-12-06-01", (12, 6, 1)),
        (PATTERN, "b-07-C", (2, 7, 3)),
        (PATTERN, "AB–1–1", (28, 1, 1)),
        ("{tier}.{row}.{column}", "1.2.3", (2, 3, 1)),
        ("{row}{column}-{tier}", "C12-3", (3, 12, 3)),
        ("{row:2}{column:3}{tier:2}", "X0110602", (1, 106, 2)),
        ("{row}{column:2}{tier:2}", "120601", (12, 6, 1)),
        ("RM{row}-RACK{column}-SHELF{tier}", "rm1-rack2-shelf3", (1, 2, 3)),
        ("{zone}-" + PATTERN, "A-02-06-01", (2, 6, 1)),
        (PATTERN + "-{depth}", "A-02-06-01", (1, 2, 6)),
    ],
)
def test_a_pattern_is_found_anywhere_in_the_code(pattern, code, place):
    [row] = read(f"Bin\n{code}\n", "occupied", location_pattern=pattern).rows
    assert row == dict(zip(("row", "column", "tier"), place, strict=True))


@pytest.mark.parametrize(
    ("code", "words"),
    [("A-02-06-01", "more than once"), ("DOCK", "does not hold"), ("0-1-1", "at least 1")],
)
def test_a_code_that_gives_no_one_slot_is_a_bad_cell(code, words):
    message = str(refusal(f"Bin\n1-1-1\n{code}\n", "occupied", location_pattern=PATTERN))
    assert message.startswith(f'Row 3, "Bin" (column A): "{code}"')
    assert words in message


def test_stock_outside_the_rack_is_kept_with_a_warning():
    table = read("sku,qty,bin\nA,1,2-1-1\nB,1,DOCK\n", location_pattern=PATTERN)
    assert values(table, "row") == [2, None]
    assert '"DOCK"' in table.warnings[0]


def test_a_code_must_agree_with_the_coordinates_beside_it():
    text = "bin,row,column,tier\n1-2-3,1,2,3\n1-2-4,1,2,3\n"
    assert str(refusal(text, "occupied", location_pattern=PATTERN)).startswith("Row 3")


def test_a_pattern_pins_a_storage_to_its_slot():
    table = read("id,weight,slot\na,5,1-2-3\nb,5,\n", "storages", location_pattern=PATTERN)
    assert values(table, "slot") == [{"row": 1, "column": 2, "tier": 3}, None]


@pytest.mark.parametrize(
    "pattern",
    ["{row}-{colum}-{tier}", "{row}{row}{column}{tier}", "{row-{tier}", "{row}/{column}/{tier}"],
)
def test_a_pattern_that_is_wrong_or_fits_no_code_is_refused(pattern):
    [error] = refusal("sku,bin\nA,1-2-3\n", location_pattern=pattern).errors
    assert error.pointer == "/query/location_pattern"


def test_codes_without_a_pattern_are_answered_with_the_option():
    assert "`location_pattern`" in str(refusal("bin\n1-2-3\n", "occupied"))


def test_a_pattern_with_nothing_to_work_on_is_never_passed_over():
    assert "`map=location:Header`" in str(refusal("sku,qty\nA,1\n", location_pattern=PATTERN))
    assert "not used" in read("sku,qty\nA,1\n", "order", location_pattern=PATTERN).warnings[0]
