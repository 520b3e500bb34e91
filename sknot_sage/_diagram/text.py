"""One link written as text, in any notation."""

import re
import unicodedata
from collections.abc import Callable

from .._support.arguments import shown
from .braid import braid_closure, read_braid
from .diagram import Diagram, check_size
from .dt import is_alphabetic_dt_code, is_dt_code, read_dt
from .pd import read_pd
from .tables import is_name, read_name

LONGEST_TEXT = 1 << 22  # Room for the most crossings that a diagram may have.

READERS: dict[str, Callable[[str], Diagram]] = {"pd": read_pd, "dt": read_dt, "braid": read_braid}

_PREFIX = re.compile(r"(pd|dt|braid)\s*+:|(dtcode|dt|braid|br)\s*+(?=[\[({])", re.IGNORECASE)
_PD_START = re.compile(r"PD\s*+[\[({]|X[pm_]?\s*+[\[({\d<]|[\[({]\s*+[\[({X\])}]", re.IGNORECASE)
_TORUS = re.compile(r"T\(\s*(\d{1,9})\s*,\s*(-?\d{1,9})\s*\)", re.ASCII)
_FLAT = re.compile(r"[\[({]?+\s*+(?:[-+]?\d{1,9}+(?!\d)[\s,;]*+)++[\])}]?+", re.ASCII)
_LOOKALIKES = str.maketrans(
    dict.fromkeys("\u2010\u2011\u2012\u2013\u2014\u2212", "-")
    | dict.fromkeys("\u2018\u2019", "'")
    | dict.fromkeys("\u201c\u201d", '"')
    | dict.fromkeys("\u200b\ufeff", "")
)


def normalised(text: str) -> str:
    """Return the text without its margins, and with plain digits, spaces and minus signs."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", text).translate(_LOOKALIKES)
    return text.strip()


def read_text(text: str) -> Diagram:
    if len(text) > LONGEST_TEXT:
        raise ValueError(f"the text is longer than the limit of {LONGEST_TEXT} characters")
    text = normalised(text)
    if reader := reader_for(text):
        return reader(text)
    raise ValueError(
        f"{shown(text)} is not a table name such as 14n19265 or 3_1, a PD code, 'DT:...' or "
        "'braid:...'"
    )


def reader_for(text: str) -> Callable[[str], Diagram] | None:
    """Return the reader of the notation that the text is in, if it looks like any."""
    if _PD_START.match(text):
        return read_pd
    if _PREFIX.match(text):
        return _read_prefixed
    if is_name(text):
        return read_name
    if _TORUS.fullmatch(text):
        return _read_torus
    if _FLAT.fullmatch(text):
        return _read_numbers
    return read_dt if len(text) > 2 and is_alphabetic_dt_code(text) else None


def _read_prefixed(text: str) -> Diagram:
    match = _PREFIX.match(text)
    assert match
    code = text[match.end() :].strip()
    if match[1]:
        notation = match[1].lower()
        if notation != "pd" and (inner := _PREFIX.match(code)) and inner[2]:
            return _read_prefixed(code)
        return READERS[notation](code)
    if match[2].lower().startswith("b"):
        return read_braid(code)
    return read_dt(code[1:-1] if code[1:2].isalpha() and code[-1] in "])}" else code)


def _read_torus(text: str) -> Diagram:
    strands, twists = map(int, re.findall(r"-?\d+", text))
    check_size(max(strands, (strands - 1) * abs(twists)))
    row = [i if twists > 0 else -i for i in range(1, strands)]
    return braid_closure(row * abs(twists) if row else [], strands)


def _read_numbers(text: str) -> Diagram:
    """Read a DT code. Anything else might be a braid word or a mistyped DT code, so is refused."""
    if not is_dt_code([int(number) for number in re.findall(r"\d+", text)]):
        raise ValueError(
            f"{shown(text)} is ambiguous: it is not a valid DT code, and a braid word needs "
            "'braid:' before it"
        )
    return read_dt(text)
