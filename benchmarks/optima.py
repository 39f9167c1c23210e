"""The exact engine and the search against known optima."""

import csv

import harness

SEARCH_SECONDS = 2


def main() -> None:
    arguments = harness.parser(__doc__, "a folder of districts, with optima.csv").parse_args()
    harness.compile_search()
    harness.header("District", "±%", "Engine", "Status", "Above optimum", "Seconds", "Referee")
    for known in csv.DictReader((arguments.data / "optima.csv").read_text().splitlines()):
        district, rules = arguments.data / known["district"], ("--interval", known["interval_pct"])
        for engine, *limit in (["exact"], ["search", "--time-limit", str(SEARCH_SECONDS)]):
            with harness.scratch() as out:
                run = harness.command("solve", district, out, *rules, "--engine", engine, *limit)
                verdict = harness.verdict(arguments.referee, district, out, *rules)
            excess = run.summary["cost"] / float(known["cost"]) - 1
            figures = run.summary["status"], f"{excess:z.2%}", f"{run.seconds:.1f}"
            harness.row(district.name, rules[1], engine, *figures, verdict)


if __name__ == "__main__":
    main()
