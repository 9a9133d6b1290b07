"""Sentences that remember their template, so that a report can say them in another language."""

from collections.abc import Iterable, Mapping
from string import Formatter


class Text(str):
    template: str
    values: Mapping[str, object]


def say(template: str, /, **values: object) -> Text:
    text = Text(_filled(template, values, {}, "."))
    text.template, text.values = template, values
    return text


def joined(separator: str, texts: Iterable[str]) -> Text:
    values = {f"_{number}": text for number, text in enumerate(texts)}
    return say(separator.join(f"{{{name}}}" for name in values), **values)


def translate(text: str, catalogue: Mapping[str, str], decimal_mark: str = ".") -> str:
    """The text in the catalogue's language. A plain string is a user's text and stays as typed."""
    if not isinstance(text, Text):
        return text
    return _filled(catalogue.get(text.template, text.template), text.values, catalogue, decimal_mark)


def _filled(
    template: str, values: Mapping[str, object], catalogue: Mapping[str, str], decimal_mark: str
) -> str:
    pieces = []
    for literal, name, style, _ in Formatter().parse(template):
        value = values[name] if name else ""
        if isinstance(value, str):
            pieces += [literal, translate(value, catalogue, decimal_mark) if catalogue else value]
        else:
            pieces += [literal, format(value, style or "").replace(".", decimal_mark).replace("e-0", "e-")]
    return "".join(pieces)


def fixed(sentence: str) -> Text:
    """A sentence of ours that comes from a data file or a lower layer, and has no values."""
    return say(sentence.replace("{", "{{").replace("}", "}}"))
