"""Orders a line that mixes scripts of both directions.

fpdf2 resolves each character's direction, but in a left-to-right sentence it swaps the parts of
a Persian name around a number or a half-space. So it is given one run at a time.
"""

from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from fpdf.bidi import BidiParagraph
from fpdf.enums import TextDirection

from sbrp_core.exports.pdf.fonts import JOINERS

# An accent takes the direction of the letter before it, as a joiner should.
JOINERS_AS_ACCENTS = dict.fromkeys(map(ord, JOINERS), "\N{COMBINING GRAVE ACCENT}")


class Run(NamedTuple):
    text: str
    """In reading order."""
    rtl: bool


@lru_cache(maxsize=256)
def runs_from_left(line: str, rtl: bool) -> tuple[Run, ...]:
    """The line's stretches of one direction. `rtl` is the direction of its paragraph."""
    direction = TextDirection.RTL if rtl else TextDirection.LTR
    paragraph = BidiParagraph(line.translate(JOINERS_AS_ACCENTS), direction)
    runs = []
    for level, run in groupby(paragraph.get_reordered_characters(), lambda c: c.embedding_level):
        indices = sorted(character.character_index for character in run)
        runs.append(Run("".join(line[at] for at in indices), level % 2 == 1))
    return tuple(runs)
