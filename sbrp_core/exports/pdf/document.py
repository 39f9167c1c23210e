"""The plan as a document that a transport office can hand on, sheet by sheet."""

from typing import Literal

from sbrp_core.exports.pdf.fonts import pdf_warnings
from sbrp_core.model.district import District
from sbrp_core.model.result import Result
from sbrp_core.robust.run import SelisRun

__all__ = ["PAPERS", "pdf_warnings", "plan_pdf"]

PAPERS = ("A4", "Letter")


def plan_pdf(
    district: District,
    result: Result,
    run: SelisRun | None = None,
    *,
    paper: Literal["A4", "Letter"] = "A4",
) -> bytes:
    """A summary, a route map, a list of buses, and a sheet for each driver and each school.

    With the `run` that the result came from, it also shows what held in every scenario.
    """
    if paper not in PAPERS:
        raise ValueError(f'There is no paper size {paper!r}. Use "A4" or "Letter".')

    # fpdf2 is slow to import.
    from sbrp_core.exports.pdf import buses, drivers, overview, schools, summary
    from sbrp_core.exports.pdf.pages import Pages
    from sbrp_core.exports.pdf.report import report_on

    report = report_on(district, result, run)
    pages = Pages(paper, report.title)
    summary.write(pages, report)
    overview.write(pages, report)
    buses.write(pages, report)
    drivers.write(pages, report)
    schools.write(pages, report)
    return pages.finish()
