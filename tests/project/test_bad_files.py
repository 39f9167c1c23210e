"""Files that are cut short, foreign, newer, damaged or edited."""

from contextlib import suppress
from zipfile import ZIP_BZIP2

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sbrp_core.engines.solve import check
from sbrp_core.model.errors import InputError
from sbrp_core.project.file import archive, versions
from sbrp_core.project.saving import open_project, project_bytes
from tests.project.projects import FIRST, entries_of, opened, within, zipped


@pytest.fixture(scope="module")
def project():
    return open_project(FIRST)


@pytest.fixture(scope="module")
def content(project):
    return project_bytes(project)


@pytest.fixture
def entries(content):
    return entries_of(content)


def refusal(content):
    with pytest.raises(InputError) as refused:
        opened(content)
    (fault,) = refused.value.faults
    assert fault.file == "mine.sbrp"
    assert fault.remedy
    return fault.message


def variant(entries, name):
    return next(v for v in entries["project.json"]["project"]["variants"] if v["name"] == name)


def test_a_file_cut_anywhere_is_called_cut_short(content):
    for length in (*range(1, 60), *range(60, len(content), 97), len(content) - 1):
        assert "cut short" in refusal(content[:length])
    assert "empty" in refusal(b"")


@pytest.mark.parametrize(
    "foreign",
    [
        b"stop_id,lat,lon\n1,40,-88\n",
        b"\x80\x04N.",  # a pickle
        zipped({"xl/workbook.xml": b"<workbook/>"}),
        zipped({"project.json": {"name": "another program's"}}),
        zipped({"project.json": []}),
    ],
    ids=range(5),
)
def test_another_kind_of_file_is_called_so(foreign):
    assert refusal(foreign) == "This is not a saved project."


def test_a_newer_file_is_called_newer_whatever_else_it_holds():
    head = {"format": "sbrp project", "version": versions.current() + 1}
    assert "A newer release" in refusal(zipped({"project.json": head, "new.json": b"?"}))


def test_a_missing_file_is_refused(tmp_path):
    for path in (tmp_path / "absent.sbrp", tmp_path):
        with pytest.raises(InputError, match="cannot be opened"):
            open_project(path)


@pytest.mark.parametrize("limit", ["MAX_UNPACKED_BYTES", "MAX_JSON_BYTES"])
def test_too_much_is_neither_unpacked_nor_written(project, entries, monkeypatch, limit):
    monkeypatch.setattr(archive, limit, 1_000_000)
    assert "over 1 MB" in refusal(zipped({**entries, "plans/x.json": b" " * 1_000_000}))
    monkeypatch.setattr(archive, limit, 1000)
    with pytest.raises(InputError, match="Unpacked"):
        project_bytes(project)


def test_only_bounded_unpacking_is_done(entries):
    assert "another method" in refusal(zipped(entries, ZIP_BZIP2))
    assert "damaged" in refusal(zipped({**entries, "plans/x.json": b"[" * 100_000}))


def test_an_array_of_objects_is_refused(entries):
    within(entries, "times")[0]["nominal"]["type"] = "|O"
    assert "damaged" in refusal(zipped(entries))


@settings(max_examples=60)
@given(st.data())
def test_a_flipped_bit_is_refused_or_harmless(project, content, data):
    damaged = bytearray(content)
    damaged[data.draw(st.integers(0, len(content) - 1))] ^= 1 << data.draw(st.integers(0, 7))
    with suppress(InputError):
        assert opened(bytes(damaged)).project == project


@settings(max_examples=80)
@given(st.randoms(use_true_random=False))
def test_whatever_is_edited_no_broken_plan_keeps_its_result(content, random):
    entries = entries_of(content)
    holder, key = random.choice(list(places_in(entries)))
    holder[key] = random.choice([None, True, -1, 0, 10**400, 1e9, "nan", "", "stop", [], {}])
    with suppress(InputError):
        for plan in opened(zipped(entries)).project.plans.values():
            assert plan.result is None or not check(plan.district, plan.result.plan)


def places_in(data):
    for key, value in data.items() if isinstance(data, dict) else enumerate(data):
        yield data, key
        if isinstance(value, dict | list):
            yield from places_in(value)


def test_plans_that_lose_a_bus_lose_their_standing_and_the_inputs_stay(project, entries, tmp_path):
    for plan in within(entries, "plans"):
        del plan["routes"][0]
    (tmp_path / "edited.sbrp").write_bytes(zipped(entries))
    with pytest.warns(UserWarning, match="head count") as warned:
        again = open_project(tmp_path / "edited.sbrp")
    assert len(warned) == 4  # two variants, the run and the sweep
    assert (again.draft, again.run, again.sweep) == (project.draft, None, None)
    assert "Saved plan" in again.plans
    assert all(plan.result is None for plan in again.plans.values())


def test_the_robust_plan_is_judged_at_the_slow_end_whatever_its_scenario_says(entries):
    (run,) = within(entries, "runs")
    run["scenarios"] = run["scenarios"][:1]  # valid on an ordinary morning
    project, (note,) = opened(zipped(entries))
    assert project.run is None
    assert "solve the scenarios again" in note


def test_a_variant_cannot_borrow_the_result_of_another_plan(entries):
    variant(entries, "A bus short")["result"] = variant(entries, "Locked")["result"]
    assert opened(zipped(entries)).project.plans["A bus short"].result is None


def test_false_figures_are_worked_out_again(project, entries):
    variant(entries, "Locked")["result"]["cost"] = 1
    variant(entries, "On streets")["result"]["status"] = "optimal"
    plans = opened(zipped(entries)).project.plans
    assert plans["Locked"].result.cost == pytest.approx(project.current.result.cost)
    assert (plans["Locked"].result.status, plans["On streets"].result.status) == (
        "feasible",
        "partial",
    )
