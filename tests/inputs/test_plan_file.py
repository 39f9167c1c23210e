import pytest

from sbrp_core.inputs.build import read_district
from sbrp_core.inputs.plan_file import read_plan
from sbrp_core.model.errors import InputError
from sbrp_core.model.places import Kind
from sbrp_core.model.plan import Visit
from tests.folders import write_district

HEADER = "bus,vehicle_type,order,kind,place_id,students,time\n"


@pytest.fixture
def read(tmp_path):
    def read(rows):
        (tmp_path / "plan.csv").write_text(HEADER + rows)
        return read_plan(tmp_path / "plan.csv", read_district(write_district(tmp_path)))

    return read


def test_a_plan_typed_by_hand(read):
    (route,) = read("x,bus,10,School,A,,07:50\nx,bus,9,stop,007\n").routes
    assert route.visits == (
        Visit(Kind.DEPOT, "Yard"),
        Visit(Kind.STOP, "007", 12),
        Visit(Kind.SCHOOL, "A", 0, 28_200),
        Visit(Kind.DEPOT, "Yard"),
    )


def test_a_plan_may_have_no_buses(read):
    assert read("").routes == ()


@pytest.mark.parametrize(
    ("row", "words"),
    [
        ("x,bus,1,stop,S2,8", "already in row 2"),
        ("x,bus,01,stop,S2,8", "already in row 2"),
        ("x,van,2,stop,S2,8", "another vehicle_type"),
        ("x,bus,2,garage,S2,8", "depot, stop or school"),
        ("x,bus,2,stop,S2,-8", "students"),
        ("x,bus,2,stop,S2,8,noon", "time of day"),
        (",bus,2,stop,S2,8", "bus is empty"),
    ],
)
def test_rows_that_describe_no_visit(read, row, words):
    with pytest.raises(InputError, match=words) as refusal:
        read(f"x,bus,1,stop,007,12\n{row}\n")
    assert [fault.row for fault in refusal.value.faults] == [3]
