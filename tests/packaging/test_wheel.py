import subprocess
import sys
from zipfile import ZipFile

import pytest
from hatchling.builders.wheel import WheelBuilder

from tests.outside import ROOT


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(ROOT)
        (path,) = WheelBuilder(str(ROOT)).build(directory=str(folder), versions=["standard"])
    with ZipFile(path) as archive:
        yield archive


def test_the_wheel_adds_only_its_own_two_packages(wheel):
    top = {name.split("/")[0] for name in wheel.namelist()}
    assert {name for name in top if not name.endswith(".dist-info")} == {"sbrp_core", "sbrp_ui"}
    assert not [name for name in wheel.namelist() if "__pycache__" in name]


def test_the_wheel_holds_the_whole_dashboard(wheel):
    pages = [f"pages/{page.name}" for page in (ROOT / "pages").glob("*.py")]
    wanted = {f"sbrp_ui/_app/{name}" for name in ("app.py", ".streamlit/config.toml", *pages)}
    assert wanted <= set(wheel.namelist())


def test_the_samples_are_found_away_from_the_checkout(wheel, tmp_path):
    wheel.extractall(tmp_path)
    code = "from sbrp_core.inputs.samples import *; print(sample_folder('town')); sample('paper')"
    code += "; from sbrp_core.interval_lp.examples import *; list(map(example, EXAMPLES))"
    found = subprocess.check_output([sys.executable, "-c", code], cwd=tmp_path, text=True)
    assert found.strip() == str((tmp_path / "sbrp_core/_data/town").resolve())
