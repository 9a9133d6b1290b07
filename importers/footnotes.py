"""Footnote marks, which are no part of the number or name that they follow."""

import re

_RAISED = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_LETTERS = "ᵃᵇᶜᵈᵉᶠᵍ"
_LAST_SIGNS = f"*)]⁾†‡{_RAISED}{_LETTERS}"
_LOWERED = str.maketrans(_RAISED + _LETTERS, "0123456789abcdefg")
_AT_THE_END = re.compile(
    rf"""(?:\*+\)?|[†‡]|⁽?[{_RAISED}{_LETTERS}]⁾|⁽?[{_LETTERS}]|\(1?\d\)|\[1?\d\]
    |(?P<open>[{_RAISED}{_LETTERS}]\)|(?<=[\s,])(?:\d\d?|[a-g])\)|(?<=[^\W\d]|[%)\]])\d\))
    |(?P<bare>(?<![⁻⁺{_RAISED}])[{_RAISED}]+))$""",
    re.X,
)
_POWER = re.compile(rf"(?:(?<![\d.,a-wyzA-WYZ])10|[x×*·⋅]\s*10\s)[{_RAISED}]+$|10\s*(?:\^|\*\*)\s*\(\d+\)$")
_AT_THE_START = re.compile(
    rf"\*+\)?|[†‡]|⁽?[{_RAISED}{_LETTERS}]+[⁾)]?|\(?\d\d?\)|[a-g]\)|\[\d\d?\]|\d(?= [^\W\d]{{2,}} \w)"
)


def _name(mark: str) -> str:
    return mark.translate(_LOWERED).strip("()[]⁽⁾")


def split_footnotes(text: str) -> tuple[str, list[str]]:
    """The text, and the marks that follow it.

    >>> split_footnotes("1000000¹"), split_footnotes("75 1) 2)"), split_footnotes("PFH (10⁻⁹)")
    (('1000000', ['1']), ('75', ['2', '1']), ('PFH (10⁻⁹)', []))
    """
    text, marks = text.strip(), []
    while text and text[-1] in _LAST_SIGNS and len(text) < 1000 and (found := _AT_THE_END.search(text)):
        closes_a_bracket = found["open"] and text.count("(") >= text.count(")")
        if closes_a_bracket or _POWER.search(text):
            break
        marks.append(_name(found[0]))
        text = text[: found.start()].rstrip().removesuffix(",")
    return text, marks


def without_footnote(text: str) -> str:
    return split_footnotes(text)[0]


def footnote_of(text: str) -> tuple[str, str] | None:
    """The mark and the wording of a footnote itself, or None for any other text.

    >>> footnote_of("¹⁾ at 24 V")
    ('1', 'at 24 V')
    """
    text = text.strip()
    found = _AT_THE_START.match(text)
    return (_name(found[0]), text[found.end() :].strip()) if found else None
