"""Tables, each a list of rows under a header, changed and saved as planners do."""

import csv
import io

from openpyxl import Workbook

PERSIAN = str.maketrans("0123456789", "۰۱۲۳۴۵۶۷۸۹")
ARABIC = str.maketrans("0123456789.", "٠١٢٣٤٥٦٧٨٩٫")


def as_csv(rows, separator=",", encoding="utf-8"):
    buffer = io.StringIO()
    csv.writer(buffer, delimiter=separator).writerows(rows)
    return buffer.getvalue().encode(encoding)


def as_workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
        for cell in (cell for row in sheet.iter_rows() for cell in row):
            if cell.data_type == "f":  # typed as text, not as a formula
                cell.data_type = "s"
    buffer = io.BytesIO()
    book.save(buffer)
    return buffer.getvalue()


def save(folder, files):
    """Each file is its bytes, or a table that becomes a plain CSV file of that name."""
    folder.mkdir(parents=True, exist_ok=True)
    for name, content in files.items():
        if isinstance(content, bytes):
            (folder / name).write_bytes(content)
        elif content is not None:
            (folder / f"{name}.csv").write_bytes(as_csv(content))
    return folder


def renamed(table, **headers):
    return [[headers.get(header, header) for header in table[0]], *table[1:]]


def mapped(table, change, *columns):
    """With each filled cell of these columns, or of all, changed."""
    chosen = [not columns or header in columns for header in table[0]]
    return [
        table[0],
        *(
            [change(c) if yes and c != "" else c for c, yes in zip(row, chosen, strict=True)]
            for row in table[1:]
        ),
    ]


def without(table, *columns):
    kept = [at for at, header in enumerate(table[0]) if header not in columns]
    return [[row[at] for at in kept] for row in table]


def with_column(table, header, cell):
    """`cell` is given each row, by header. A column of that name is replaced."""
    cells = [header, *(cell(dict(zip(table[0], row, strict=True))) for row in table[1:])]
    return [[*row, new] for row, new in zip(without(table, header), cells, strict=True)]


def with_cells(table, row, **cells):
    """`row` counts as a spreadsheet does."""
    changed = [
        cells.get(header, cell) for header, cell in zip(table[0], table[row - 1], strict=True)
    ]
    return [*table[: row - 1], changed, *table[row:]]


def in_one_cell(table, pattern="{lat}, {lon}", header="Coordinates"):
    return without(with_column(table, header, pattern.format_map), "lat", "lon")


def decimal_commas(table):
    return mapped(table, lambda c: repr(c).replace(".", ",") if isinstance(c, float) else c)


def one_row_a_bus(fleet):
    at = fleet[0].index("count")
    buses = [fleet[0], *(row for row in fleet[1:] for _ in range(row[at]))]
    numbers = iter(range(101, 1000))
    return with_column(without(buses, "count"), "Bus No.", lambda _: f"B{next(numbers)}")
