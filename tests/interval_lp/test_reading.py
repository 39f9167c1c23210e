import io

import pandas as pd
import pytest

from sbrp_core import InputError
from sbrp_core.interval_lp.files import table_csv
from sbrp_core.interval_lp.sheet import read_sheet
from tests.interval_lp.programs import FARM, ends, parsed

SIGNED = """row,x,y,sense,rhs
cost,-1.5,2,min,
seats,-3..-1,0.5..1.5,>=,-2..4
students,,1e2,=,7
"""


def workbook(text):
    buffer = io.BytesIO()
    with pd.ExcelWriter(buffer, engine="openpyxl") as book:
        pd.DataFrame({"notes": ["Made up"]}).to_excel(book, sheet_name="About", index=False)
        pd.read_csv(io.StringIO(text)).to_excel(book, sheet_name="LP", index=False, startrow=2)
        book.sheets["LP"]["D6"].data_type = "s"  # or "=" would be saved as a formula
    return buffer.getvalue()


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text,
        lambda text: text.replace(",", "\t").encode("utf-16"),
        lambda text: text.replace(",", ";").replace(".5", ",5"),
        lambda text: text.replace(">=", "≥").replace("-", "−").replace("..", " .. "),
        lambda text: text.translate(str.maketrans("12345", "۱۲۳۴۵")),
        lambda text: "A title\n\n" + text.replace("row", "").replace("sense,rhs", "Sense,RHS"),
        lambda text: table_csv(read_sheet(text.encode(), "lp.csv")),
        workbook,
    ],
)
def test_a_program_reads_the_same_however_it_is_saved(saved):
    program = parsed(saved(SIGNED))
    low, high = ends(program)
    assert (program.c.tolist(), program.maximize) == ([-1.5, 2], False)
    assert (program.rows, program.senses) == (("seats", "students"), (">=", "="))
    assert low.tolist() == [[-3, 0.5, -2], [0, 100, 7]]
    assert high.tolist() == [[-1, 1.5, 4], [0, 100, 7]]


@pytest.mark.parametrize("cell", ["5..", "..7", "5...7", "5..6..7", "5-7", "a..b", "nan", "inf"])
def test_a_malformed_interval_names_its_cell(cell):
    with pytest.raises(InputError) as refusal:
        parsed(FARM.replace("5..7", cell))
    assert str(refusal.value).startswith(
        f'lp.csv, row 3: The cell of "water" under "wheat" holds "{cell}", which is neither'
    )


@pytest.mark.parametrize(
    ("right", "wrong", "row", "words"),
    [
        ("22..26", "26..22", 3, '"water" under "rhs" holds "26..22", which is reversed'),
        ("5..7", "-1..-3", 3, "Put the lower end first: -3..-1"),
        ("<=,6", "<>,6", 4, '"land" under "sense" holds "<>", which is no sense'),
        ("<=,6", ",6", 4, '"land" under "sense" is empty'),
        ("<=,6", "<=,", 4, '"land" under "rhs" is empty'),
        ("<=,6", '<=,"1,250"', 4, "could be 1.250 or 1250"),
        ("<=,6", "<=,6,5", 4, '"5" stands in a column with no name'),
        ("<=,6", "<=,1e30", 4, "Choose units"),
        ("objective,5", "objective,4..6", 2, "an interval in the objective"),
        ("max,", "max,9", 2, "no meaning in the objective"),
        ("<=,6", "min,", 4, "second objective"),
        ("max,", "<=,1", None, "no objective"),
        ("maize", "wheat", 1, '2 columns are named "wheat"'),
        ("row,", "barley,", 1, 'no column "row"'),
        ("row,", "labour,1,1,<=,3\nrow,", 1, "above the header"),
        ("sense", "kind", None, 'No row names the columns "sense" and "rhs"'),
        (FARM, "", None, "empty"),
    ],
)
def test_a_fault_says_where_and_what(right, wrong, row, words):
    with pytest.raises(InputError) as refusal:
        parsed(FARM.replace(right, wrong))
    (fault,) = refusal.value.faults
    assert fault.row == row
    assert words in str(fault)


def test_every_wrong_cell_is_named_at_once():
    with pytest.raises(InputError) as refusal:
        parsed(FARM.replace("5..7", "7..5").replace("<=", "less"))
    assert [fault.row for fault in refusal.value.faults] == [3, 3, 4]
