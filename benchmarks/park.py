"""Buses over the benchmark districts of Park, Tae and Kim."""

import harness

RULES = {
    "45": ("--interval", 0, "--max-ride", 45),
    "90": ("--interval", 0, "--max-ride", 90),
    "robust": ("--interval", 10, "--max-ride", 45),
}


def main() -> None:
    parser = harness.parser(__doc__, "a folder of districts")
    parser.add_argument("--rules", choices=RULES, nargs="+", default=list(RULES))
    parser.add_argument("--time-limit", type=float, default=30)
    arguments = parser.parse_args()
    districts = sorted(path.parent for path in arguments.data.glob("*/stops.csv"))
    harness.compile_search()
    harness.header("Rules", "District", "Buses", "Seconds", "MB", "Referee")
    for rules in arguments.rules:
        total, flags = 0, RULES[rules]
        for district in districts:
            with harness.scratch() as out:
                limit = ("--time-limit", arguments.time_limit)
                run = harness.command("solve", district, out, *flags, *limit)
                verdict = harness.verdict(arguments.referee, district, out, *flags)
            total += run.summary["buses"]
            figures = run.summary["buses"], f"{run.seconds:.1f}", round(run.megabytes)
            harness.row(rules, district.name, *figures, verdict)
        harness.row(rules, "all", total, "", "", "")


if __name__ == "__main__":
    main()
