"""PD codes as text, in the spellings of Python, Mathematica, the Knot Atlas and KnotInfo."""

import re

from .._kernel.binding import plain_labels
from .._support.arguments import shown
from .diagram import Diagram, check_size

NESTED_BRACKET = r"[\[({]\s*+[\[({X]"  # Where a PD code starts.

_FOUR = r"\s*+-?\d{1,99}+(?:(?:\s*+[,;]\s*+|\s++)-?\d{1,99}+){3}[\s,;]*+"
_CROSSINGS = rf"(?:(?:X[pm_]?\s*+)?[\[({{]{_FOUR}[\])}}][\s,;]*+)"
_CODE = re.compile(
    rf"(?:PD\s*+)?[\[({{]\s*+{_CROSSINGS}*+[\])}}]|(?=X){_CROSSINGS}++", re.ASCII | re.IGNORECASE
)
_ATLAS = re.compile(
    r"X(?:<sub>|_\{|_)?(\d{4}|\d{1,9}(?:,\d{1,9}){3})(?:</sub>|\})?(?:,?\s++|$)", re.ASCII
)
_INNERMOST = re.compile(r"[\[({]([^\[\](){}]*+)[\])}]")
_PUNCTUATION = str.maketrans(dict.fromkeys("PDXMpdxm_[](){},;", " "))
_ONE_KIND = bytes.maketrans(b"({", b"[[")
_NOT_BRACKETS = bytes(set(range(256)) - set(b"[](){}"))


def read_pd(text: str) -> Diagram:
    if len(text) > 10**6:
        check_size(sum(map(text.count, "[({")) - 1)
    if labels := plain_labels(text):
        return Diagram._from_labels(labels)
    if _CODE.fullmatch(text):
        labels = list(map(int, text.translate(_PUNCTUATION).split()))
    elif text and not _ATLAS.sub("", text):
        groups = (group.split(",") if "," in group else group for group in _ATLAS.findall(text))
        labels = [int(label) for group in groups for label in group]
    else:
        raise ValueError(_diagnose(text))
    return Diagram._from_labels(labels, int(not labels))


def open_brackets(text: str) -> int:
    """Return how many more brackets open than close."""
    brackets = text.encode(errors="replace").translate(_ONE_KIND, _NOT_BRACKETS)
    return 2 * brackets.count(b"[") - len(brackets)


def _diagnose(text: str) -> str:
    if open_brackets(text):
        return f"the brackets of the PD code {shown(text)} do not match"
    for number, match in enumerate(_INNERMOST.finditer(text), 1):
        if not re.fullmatch(_FOUR, match[1], re.ASCII):
            return f"crossing {number}, {shown(match[0])}, is not a list of four integer labels"
    return f"{shown(text)} is not a PD code such as [[1,5,2,4],[3,1,4,6],[5,3,6,2]]"
