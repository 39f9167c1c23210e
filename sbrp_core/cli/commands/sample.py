"""Copy a sample district into a folder, to try out or to edit."""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from sbrp_core.cli.exit_codes import Exit
from sbrp_core.cli.report import say
from sbrp_core.exports.folder import refuse_if_holding, write_files
from sbrp_core.inputs.draft import DISTRICT_FILES
from sbrp_core.inputs.samples import SAMPLES, sample_folder


def add_arguments(parser: ArgumentParser) -> None:
    titles = "; ".join(f"{key}: {title}" for key, title in SAMPLES.items())
    parser.add_argument("name", choices=SAMPLES, metavar="NAME", help=titles)
    parser.add_argument("folder", type=Path, metavar="DIR", help="the folder to copy it into")


def run(arguments: Namespace) -> int:
    folder = arguments.folder
    files = {
        path.name: path.read_bytes() for path in sorted(sample_folder(arguments.name).iterdir())
    }
    # Another district's times.csv would become part of the sample, so it is in the way too.
    refuse_if_holding(folder, {*files, *DISTRICT_FILES})
    write_files(files, folder)
    say([f"Written to {folder}: {', '.join(files)}"])
    return Exit.OK
