"""Start the dashboard."""

from argparse import ArgumentParser, Namespace

from sbrp_core.cli.options import number


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--port",
        type=number(1, 65_535, int),
        metavar="N",
        help="the port to listen on (default: the first free one from 8501)",
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open a browser")


def run(arguments: Namespace) -> int:
    from sbrp_ui.launch import launch

    return launch(arguments.port, not arguments.no_browser)
