import json

import pandas as pd
import pytest

from sbrp_core.cli import main
from sbrp_core.interval_lp.examples import EXAMPLES
from tests.interval_lp.programs import FARM
from tests.outside import ROOT


def lp(folder, text, name="lp.csv"):
    (folder / name).write_text(text, encoding="utf-8")
    return main(["lp", str(folder / name), "--out", str(folder)])


def summary(folder):
    return json.loads((folder / "summary.json").read_text())


def test_it_writes_each_scenario_and_the_ranges(tmp_path, capsys):
    assert lp(tmp_path, FARM + "least maize,,1..2,>=,1\n") == 0
    assert summary(tmp_path)["objectives"] == [21, 18]
    assert summary(tmp_path)["ranges"] == {"wheat": [2, 3], "maize": [1.5, 2]}
    data = pd.read_csv(tmp_path / "scenarios.csv").to_numpy().tolist()
    assert data[3] == [1, "water", 7, 4, "<=", 22, 5]
    assert data[5] == [1, "least maize", 0, 1.5, ">=", 1, 0]
    assert pd.read_csv(tmp_path / "solutions.csv")["value"].tolist() == [3, 1.5, 2, 2]
    assert pd.read_csv(tmp_path / "ranges.csv")["always_basic"].all()
    assert "not bounds over all" in capsys.readouterr().out


def test_no_optimum_is_a_result(tmp_path, capsys):
    assert lp(tmp_path, FARM.replace("<=", ">=")) == 0
    assert (summary(tmp_path)["objectives"], summary(tmp_path)["statuses"]) == ([], ["unbounded"])
    assert "unbounded" in capsys.readouterr().out


def test_a_wrong_cell_is_refused_and_the_input_is_never_replaced(tmp_path, capsys):
    assert lp(tmp_path, FARM.replace("5..7", "7..5")) == 2
    assert 'row 3: The cell of "water" under "wheat"' in capsys.readouterr().err
    assert lp(tmp_path, FARM, "scenarios.csv") == 2
    assert (tmp_path / "scenarios.csv").read_text() == FARM


@pytest.mark.parametrize("key", EXAMPLES)
def test_each_example_moves_its_optimum_more_than_once(tmp_path, key):
    assert main(["lp", str(ROOT / "data" / "lp" / f"{key}.csv"), "--out", str(tmp_path)]) == 0
    assert summary(tmp_path)["ending"] == "repeated"
    assert len(set(summary(tmp_path)["objectives"])) == summary(tmp_path)["scenarios"] > 2
