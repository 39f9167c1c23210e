"""From a file to its text."""

import codecs
from pathlib import Path

from sbrp_core.model.errors import Fault, InputError

MAX_BYTES = 500_000_000

# UTF-32 comes first, because its little-endian mark begins with that of UTF-16.
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
SAVE_AS = 'Save it as UTF-8 text: in a spreadsheet, choose "CSV UTF-8".'


def read_bytes(path: Path) -> bytes:
    try:
        if path.stat().st_size > MAX_BYTES:
            too_big = f"The file is over {MAX_BYTES // 1_000_000} MB."
            raise InputError(Fault(path.name, None, too_big, "Plan the district in parts."))
        return path.read_bytes()
    except OSError as error:
        message = f"The file cannot be opened ({error.strerror})."
        raise InputError(Fault(str(path), None, message, "Check its name and rights.")) from None


def decode(content: bytes, file: str) -> str:
    """Any Unicode encoding. A code page is refused, since it could only be guessed."""
    if content.startswith(WORKBOOKS):
        raise InputError(Fault(file, None, "This is a workbook or an archive, not text.", SAVE_AS))
    encoding = _encoding(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        row = content[: error.start].decode(encoding, "replace").count("\n") + 1
        message = f"The text is not in the {encoding.upper()} encoding."
        raise InputError(Fault(file, row, message, SAVE_AS)) from None
    if "\0" in text:
        raise InputError(Fault(file, None, "This is not a text file.", SAVE_AS))
    return text.lstrip("\ufeff").rstrip("\x1a")  # old programs end a file with Ctrl-Z


def _encoding(content: bytes) -> str:
    for mark, encoding in MARKS.items():
        if content.startswith(mark):
            return encoding
    # With no mark, UTF-16 shows in the zero half of the first letter.
    if content[1:2] == b"\0":
        return "utf-16-le"
    return "utf-16-be" if content[:1] == b"\0" else "utf-8"
