"""The documents, as the API and the command line write them."""

import json

import pytest
from pypdf import PdfReader

import sbrp_core as sbrp
from sbrp_core.cli import main
from tests.exports.pdf.plans import result_of, street
from tests.folders import write_district

ELM = street("Oak", "漢")
RESULT = result_of(ELM, ELM.stops)
LETTER = [0, 0, 612, 792]


def test_the_ending_chooses_the_file_and_warnings_are_returned(tmp_path):
    (font,) = sbrp.export(ELM, RESULT, tmp_path / "new/a.PDF", paper="letter", part="drivers")
    (page,) = PdfReader(tmp_path / "new/a.PDF").pages
    assert "Chinese" in font and page.mediabox == LETTER
    assert "not degrees" in sbrp.export(ELM, RESULT, tmp_path / "a.geojson")[0]
    assert sbrp.export(ELM, RESULT, tmp_path / "a.xlsx") == []


@pytest.mark.parametrize(
    "other", [ELM.with_settings(interval_pct=20), street("Oak"), street("Oak", "Ash", "Elm")]
)
def test_a_plan_gets_no_file_for_a_district_where_it_breaks_a_rule(tmp_path, other):
    with pytest.raises(sbrp.InputError, match="breaks a rule"):
        sbrp.export(other, RESULT, tmp_path / "a.pdf")
    with pytest.raises(sbrp.InputError, match="breaks a rule"):
        sbrp.write_result(other, RESULT, tmp_path)
    assert not list(tmp_path.iterdir())


def test_figures_and_proofs_do_not_pass_to_another_interval(tmp_path):
    district = sbrp.sample("paper").with_settings(interval_pct=10)
    run, calm = sbrp.selis(district), district.with_settings(interval_pct=0)
    sbrp.write_result(calm, run.robust, tmp_path)
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert (run.robust.status, summary["status"]) == ("optimal", "feasible")
    assert summary["cost"] < run.robust.cost
    warnings = sbrp.export(district, run.nominal, tmp_path / "a.xlsx", run=run)
    assert warnings == ["Breaks a rule with every leg 10% slower."]


@pytest.mark.parametrize(
    ("name", "options"), [("a.doc", {}), ("a.pdf", {"paper": "A9"}), ("a.pdf", {"part": "cook"})]
)
def test_what_cannot_be_written_is_refused(tmp_path, name, options):
    with pytest.raises(sbrp.InputError):
        sbrp.export(ELM, RESULT, tmp_path / name, **options)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("command", ["solve", "selis"])
def test_a_command_prints_on_letter_and_warns_of_the_font(tmp_path, capfd, command):
    out = tmp_path / "out"
    words = [str(write_district(tmp_path / "d", stops=("Mill Lane", "漢"))), "--out", str(out)]
    assert main([command, *words, "--paper", "letter"]) == 0
    assert "Warning: The PDF's font lacks Chinese" in capfd.readouterr().out
    assert PdfReader(out / "plan.pdf").pages[0].mediabox == LETTER
    assert (out / "plan.xlsx").exists() and (out / "plan.geojson").exists()

    assert main(["solve", *words]) == 0
    assert not (out / "plan.pdf").exists()  # it was of the earlier plan
    assert "font" not in capfd.readouterr().out
