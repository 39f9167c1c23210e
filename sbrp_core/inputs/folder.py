"""A district's files, found in a folder or in one workbook."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path

from sbrp_core.inputs.choices import CHOICES_FILE, read_choices
from sbrp_core.inputs.columns import COLUMNS
from sbrp_core.inputs.decoding import read_bytes
from sbrp_core.inputs.draft import SETTINGS_FILE, Draft
from sbrp_core.inputs.files import Found, read_file
from sbrp_core.inputs.kinds import kind_by_name, stem
from sbrp_core.inputs.limits import MAX_BYTES, MAX_SETTINGS_BYTES, MAX_TABLE_BYTES
from sbrp_core.inputs.roads import Extract
from sbrp_core.inputs.settings_file import read_settings
from sbrp_core.inputs.table import Table
from sbrp_core.model.errors import Fault, InputError, Remark

ROAD_ENDINGS = (".osm.pbf", ".osm")
_WORKBOOK_ENDINGS = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")
_TABLE_ENDINGS = (".csv", ".tsv", ".tab", ".txt", *_WORKBOOK_ENDINGS)
_NO_INPUT = ("plan", "unserved", "scenarios", "edges", "boarding", "boarding_list", "readme")


@dataclass
class Reading:
    """What could be read, and what is wrong with the rest."""

    draft: Draft
    faults: list[Fault] = field(default_factory=list)
    unreadable: set[str | None] = field(default_factory=set)
    """The tables that were given, but refused. None stands for a file that could hold any."""

    @contextmanager
    def attempt(self, kind: str | None) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.faults += error.faults
            self.unreadable.add(kind)


def read_draft(source: str | PathLike[str]) -> Draft:
    """The files of a district. Raises `InputError` if any of them cannot be read."""
    reading = read_source(Path(source))
    if reading.faults:
        raise InputError(*reading.faults)
    return reading.draft


def read_source(source: Path, columns: Path | None = None) -> Reading:
    single = source.is_file()
    paths = {source.name.lower(): source} if single else _files_in(source)
    reading = Reading(Draft(name=source.stem if single else source.resolve().name))
    _read_tables([source] if single else list(paths.values()), reading)
    if path := paths.get(SETTINGS_FILE):
        with reading.attempt("settings"):
            settings = read_settings(read_bytes(path, MAX_SETTINGS_BYTES), path.name)
            reading.draft = replace(reading.draft, settings=settings)
    if path := columns or paths.get(CHOICES_FILE):
        with reading.attempt("columns"):
            choices = read_choices(read_bytes(path, MAX_SETTINGS_BYTES), path.name)
            reading.draft = reading.draft.with_choices(choices)
    with reading.attempt("roads"):
        roads = _extract([path for name, path in paths.items() if name.endswith(ROAD_ENDINGS)])
        reading.draft = replace(reading.draft, roads=roads)
    return reading


def sort_tables(found: Sequence[Found]) -> tuple[dict[str, Table], list[Remark]]:
    """One table of each kind, and a remark on each that is not used."""
    by_kind = defaultdict(list)
    for each in found:
        by_kind[each.kind].append(each)
    remedy = f"To use it, call it one of {', '.join(COLUMNS)}."
    unknown = "Not used, since its headers do not show what it holds."
    remarks = [Remark(each.table.file, None, unknown, remedy) for each in by_kind.pop(None, [])]
    tables, faults = {}, []
    for kind, rivals in by_kind.items():
        first, *others = [each for each in rivals if each.name.lower() == kind] or rivals
        for other in others:
            message = f"This and {first.table.file} both hold the {kind}."
            faults.append(Fault(other.table.file, None, message, "Join them, or take one away."))
        tables[str(kind)] = first.table
        message = f"Not used, since {first.table.file} holds the {kind}."
        unused = (each.table.file for each in rivals if each is not first)
        remarks += [Remark(file, None, message, "", doubt=True) for file in unused]
    if faults:
        raise InputError(*faults)
    return tables, remarks


def _read_tables(paths: list[Path], reading: Reading) -> None:
    paths, remarks = _wanted(paths)
    found = []
    for path in paths:
        workbook = path.suffix.lower() in _WORKBOOK_ENDINGS
        kind = kind_by_name(stem(path.name))
        most = MAX_BYTES if kind in ("times", None) and not workbook else MAX_TABLE_BYTES
        with reading.attempt(kind):
            contents = read_file(read_bytes(path, most), path.name)
            found += contents.tables
            if contents.settings is not None:
                reading.draft = replace(reading.draft, settings=contents.settings)
    with reading.attempt(None):
        tables, unused = sort_tables(found)
        reading.draft = replace(reading.draft, tables=tables, remarks=(*remarks, *unused))


def _wanted(paths: list[Path]) -> tuple[list[Path], list[Remark]]:
    """Beside a full set of files with our own names, no other file changes the district."""
    if len(paths) > 1:
        paths = [
            path
            for path in paths
            if path.suffix.lower() in _TABLE_ENDINGS
            and not path.name.startswith((".", "~$"))
            and stem(path.name) not in _NO_INPUT
        ]
    stems = {stem(path.name) for path in paths}
    if not ({"schools", "fleet"} <= stems and stems & {"stops", "students"}):
        return paths, []
    remarks = [
        Remark(path.name, None, "Not used.", f"To use it, call it {kind}{path.suffix}.", doubt=True)
        for path in paths
        if stem(path.name) not in COLUMNS and (kind := kind_by_name(stem(path.name)))
    ]
    return [path for path in paths if stem(path.name) in COLUMNS], remarks


def _extract(paths: list[Path]) -> Extract | None:
    paths = [path for path in paths if path.name.lower().startswith("roads.osm")][-1:] or paths
    if len(paths) > 1:
        message = f"This and {paths[0].name} both hold roads."
        raise InputError(Fault(paths[1].name, None, message, "Take one away."))
    return Extract(paths[0].name, read_bytes(paths[0])) if paths else None


def _files_in(folder: Path) -> dict[str, Path]:
    """By lower-case name, so that `Times.csv` counts on every system."""
    try:
        return {path.name.lower(): path for path in sorted(folder.iterdir())}
    except OSError as error:
        message = f"This cannot be opened as a folder or a workbook ({error.strerror})."
        remedy = "Name the one that holds your stops or students, schools and fleet."
        raise InputError(Fault(str(folder), None, message, remedy)) from None
