"""The board's page. The lists of exceptions come last, and run on for as long as they need."""

from collections import Counter

from sbrp_core.exports.pdf import exceptions
from sbrp_core.exports.pdf.fonts import pdf_warnings
from sbrp_core.exports.pdf.pages import Pages
from sbrp_core.exports.pdf.pen import LEAD
from sbrp_core.exports.pdf.report import Report, hours, minutes, money
from sbrp_core.exports.pdf.table import Column, Row, write_table
from sbrp_core.exports.quality import quality
from sbrp_core.model.checker import broken_buses
from sbrp_core.model.result import Result
from sbrp_core.model.wording import count, duration
from sbrp_core.robust.holding import headline
from sbrp_core.robust.run import SelisRun
from sbrp_core.stops.summary import stop_notes

ENGINE_NAMES = {
    "milp1": "milp1 (mixed-integer programme)",
    "exact": "exact (every route considered)",
    "search": "search (ruin and recreate)",
}


def write(pages: Pages, report: Report) -> None:
    result, run = report.result, report.run
    pages.start_sheet("SUMMARY", report.title)
    if run and run.finished and run.robust == result and result.buses:
        pages.paragraph(headline(run), LEAD)
    else:
        pages.paragraph(_verdict(report), LEAD)
    if alert := exceptions.alert(report):
        pages.alert(alert)
    pages.figures(
        {
            "Buses": f"{result.buses:,}",
            "Students carried": f"{result.plan.students_routed:,} of {report.district.students:,}",
            "Cost": money(result.cost),
            "Driving": hours(result.driving),
            "Longest ride": minutes(result.longest_ride),
        }
    )
    if run and run.finished and len(run.scenarios) > 1:
        _compare(pages, run)
    _write_facts(pages, "Rules used", _rules(report))
    _write_facts(pages, "How the plan was made", _method(report))
    if notes := [*stop_notes(report.district), *result.notes, *pdf_warnings(report.district)]:
        pages.heading("Notes")
        for note in notes:
            pages.paragraph(note, gap=1)
    exceptions.write(pages, report)


def _verdict(report: Report) -> str:
    """The checker's word on a plan that is not the end of a run."""
    result = report.result
    if not result.buses:
        return "This plan uses no buses."
    broken = len(broken_buses(result.plan, report.slowest))
    opening = (
        f"This is the plan of scenario {report.scenario.number}, not the robust plan. "
        if report.scenario
        else ""
    )
    return (
        f"{opening}{_slow_morning(report)}, {broken or 'none'} of this plan's "
        f"{count(result.buses, 'bus')} {'breaks' if broken <= 1 else 'break'} a rule."
    )


def _slow_morning(report: Report) -> str:
    district = report.district
    if district.times is not None and district.times.has_own_high:
        return "If every leg takes its longest time"
    if share := district.settings.interval_pct:
        return f"If every leg is {share:g}% slower"
    return "With ordinary travel times and no allowance for delay"


def _compare(pages: Pages, run: SelisRun) -> None:
    def row(name: str, result: Result) -> Row:
        carried, ride = f"{result.plan.students_routed:,}", minutes(result.longest_ride)
        return Row(
            (name, f"{result.buses:,}", carried, money(result.cost), hours(result.driving), ride)
        )

    titles = ("Buses", "Students", "Cost", "Driving", "Longest ride")
    pages.heading("What robustness costs")
    write_table(
        pages,
        [Column("Plan", share=1), *(Column(title, "right") for title in titles)],
        [
            row("Cheapest, on an ordinary morning", run.nominal),
            row("Robust, on the slowest morning", run.robust),
        ],
    )


def _write_facts(pages: Pages, heading: str, facts: dict[str, str]) -> None:
    pages.heading(heading)
    columns = [Column("", share=1, bold=True), Column("", share=5)]
    write_table(pages, columns, [Row(fact) for fact in facts.items()])


def _rules(report: Report) -> dict[str, str]:
    district, rules = report.district, report.district.settings
    own_limits = sum(stop.max_ride_min is not None for stop in district.stops)
    used = Counter(bus.figures.vehicle_type for bus in report.buses)
    return {
        "Ride limit": duration(60 * rules.max_ride_min)
        + (f"; set separately for {count(own_limits, 'stop')}" if own_limits else ""),
        "Interval": f"Travel times may vary by ±{rules.interval_pct:g}%",
        "Mixed loads": f"Students of different schools {'may' if rules.mixed_loads else 'never'} "
        "ride together",
        "Stopping time": f"{rules.stop_sec:g} s at a stop and {rules.board_sec:g} s a student; "
        f"{rules.school_sec:g} s at a school and {rules.alight_sec:g} s a student",
        "Fleet used": "; ".join(
            f"{used[kind.id]:,} of {kind.count:,} {kind.id} ({count(kind.capacity, 'seat')})"
            for kind in district.fleet
        )
        or "There are no buses",
    }


def _method(report: Report) -> dict[str, str]:
    result, run, holds = report.result, report.run, report.holds
    facts = {
        "Engine": ENGINE_NAMES.get(result.engine, result.engine),
        "Quality": quality(result),
        "Travel times": result.times_source,
    }
    if run and holds:
        edges = result.plan.edges
        facts["What holds"] = (
            f"All {len(run.scenarios)} scenarios share {len(edges & holds.edges):,} of this plan's "
            f"{count(len(edges), 'leg')} and {count(len(holds.tours), 'whole route')}, "
            f"{len(holds.tours_with_vehicle):,} of them with the same bus type."
        )
        if not run.proven:
            facts["What holds"] += " This is not proven: a search can drop a leg by chance."
        if run.control is not None:
            facts["What holds"] += (
                f" With travel times unchanged, a second search kept {run.control:.0%} of the legs."
            )
    return facts
