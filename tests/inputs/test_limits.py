import io
from zipfile import ZIP_DEFLATED, ZipFile

import pytest

from sbrp_core.inputs import limits
from sbrp_core.inputs.build import read_district
from sbrp_core.inputs.files import read_file
from sbrp_core.model.errors import InputError
from tests.folders import write_district
from tests.inputs.clean import STOPS
from tests.saving import as_workbook

SHEET = "xl/worksheets/sheet1.xml"


def with_sheet_text(old, new):
    buffer = io.BytesIO()
    with (
        ZipFile(io.BytesIO(as_workbook(Stops=STOPS))) as book,
        ZipFile(buffer, "w", ZIP_DEFLATED) as out,
    ):
        assert old in book.read(SHEET)
        for name in book.namelist():
            out.writestr(
                name, book.read(name).replace(old, new) if name == SHEET else book.read(name)
            )
    return buffer.getvalue()


def test_a_file_past_the_size_limit_is_never_read(tmp_path):
    with (write_district(tmp_path) / "stops.csv").open("r+b") as file:
        file.truncate(limits.MAX_TABLE_BYTES + 1)
    with pytest.raises(InputError, match=r"stops\.csv: The file is over 50 MB"):
        read_district(tmp_path)


def test_a_small_workbook_that_unpacks_to_too_much(monkeypatch):
    monkeypatch.setattr(limits, "MAX_UNPACKED_BYTES", limits.MB)
    with pytest.raises(InputError, match="Unpacked, it is over 1 MB"):
        read_file(with_sheet_text(b"<sheetData>", b"<sheetData>" + b" " * limits.MB), "a.xlsx")


def test_a_stray_cell_in_the_far_corner_of_a_sheet():
    stray = b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>'
    with pytest.raises(InputError, match="stray cells"):
        read_file(with_sheet_text(b"</sheetData>", stray), "a.xlsx")


@pytest.mark.parametrize("content", [as_workbook(Stops=STOPS)[:-40], b"\xd0\xcf\x11\xe0 locked"])
def test_a_damaged_workbook(content):
    with pytest.raises(InputError, match="damaged or locked"):
        read_file(content, "a.xlsx")
