from dataclasses import replace

import pytest

from sbrp_core.inputs.build import build_district, read_district
from sbrp_core.inputs.folder import read_draft
from sbrp_core.model.errors import InputError
from tests.inputs.clean import CLEAN, SCHOOLS, STOPS
from tests.saving import as_workbook, in_one_cell, renamed, save, with_cells, with_column, without

ONE_SWAPPED = with_cells(STOPS, 4, lat=-88.231, lon=40.098)
ADDRESSED = with_column(STOPS, "Address", lambda row: f"1 {row['name']}")


def swapped(table):
    return renamed(table, lat="lon", lon="lat")


def faults(folder, **tables):
    with pytest.raises(InputError) as refusal:
        read_district(save(folder, CLEAN | tables))
    return refusal.value.faults


@pytest.mark.parametrize(
    ("tables", "row", "words"),
    [
        ({"stops": ONE_SWAPPED}, 4, "swapped"),
        ({"stops": swapped(STOPS)}, None, "swapped in every row"),
        ({"stops": with_cells(STOPS, 2, lat=0, lon=0)}, 2, "0, 0"),
        ({"stops": with_cells(STOPS, 2, lon=88.26)}, 2, "far from all the others"),
        ({"stops": [*STOPS, STOPS[1]]}, 6, "already in row 2"),
        ({"stops": without([*STOPS, STOPS[1]], "stop_id")}, 6, "entered twice"),
        ({"schools": with_cells(SCHOOLS, 3, latest="07:00")}, 3, "before it starts"),
        ({"stops": without(ADDRESSED, "lat", "lon")}, None, "addresses, but no coordinates"),
        ({"stops": with_cells(ADDRESSED, 2, lat="", lon="")}, 2, "address, but no coordinates"),
    ],
)
def test_each_is_one_fault_with_file_row_and_remedy(tmp_path, tables, row, words):
    (fault,) = faults(tmp_path, **tables)
    assert (fault.file, fault.row) == (f"{next(iter(tables))}.csv", row)
    assert words in fault.message
    assert fault.remedy


def test_all_come_at_once(tmp_path):
    stops = [*with_cells(ONE_SWAPPED, 2, lat=0, lon=0), STOPS[2]]
    found = faults(tmp_path, stops=stops, schools=with_cells(SCHOOLS, 3, latest="07:00"))
    assert [(fault.file[:-4], fault.row) for fault in found] == [
        ("stops", 2),
        ("stops", 4),
        ("stops", 6),
        ("schools", 3),
    ]


@pytest.mark.parametrize(
    "tables",
    [
        {"stops": ONE_SWAPPED},
        {"stops": in_one_cell(ONE_SWAPPED)},
        {kind: swapped(table) for kind, table in CLEAN.items()},
    ],
)
def test_the_offered_swap_gives_the_clean_district(tmp_path, tables):
    swaps, draft = faults(tmp_path, **tables), read_draft(tmp_path)
    mended = {swap.kind: swap.mend(draft.tables[swap.kind]) for swap in swaps}
    district = build_district(replace(draft, tables=draft.tables | mended))
    assert district == read_district(save(tmp_path, CLEAN))


def test_a_stop_well_out_of_town_is_kept_with_a_warning(tmp_path):
    district = read_district(save(tmp_path, CLEAN | {"stops": with_cells(STOPS, 2, lat=40.6)}))
    (remark,) = district.remarks
    assert remark.doubt
    assert remark.message.startswith("Row 2: far from the other places")
    assert len(district.stops) == 4


def test_a_formula_error_in_an_optional_column_earns_a_warning(tmp_path):
    book = as_workbook(**CLEAN | {"stops": with_cells(STOPS, 3, max_ride_min="#DIV/0!")})
    (remark,) = read_district(save(tmp_path, {"all.xlsx": book})).remarks
    assert remark.doubt
    assert "end in an error" in remark.message
