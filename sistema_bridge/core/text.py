"""Sentences that remember their template, so that a report can say them in another language."""

from collections.abc import Mapping


class Text(str):
    template: str
    values: Mapping[str, object]


def say(template: str, /, **values: object) -> Text:
    text = Text(template.format(**values))
    text.template, text.values = template, values
    return text


def translate(text: str, catalogue: Mapping[str, str]) -> str:
    """The text in the catalogue's language. A plain string is a user's text and stays as typed."""
    if not isinstance(text, Text):
        return text
    values = {k: translate(v, catalogue) if isinstance(v, Text) else v for k, v in text.values.items()}
    return catalogue.get(text.template, text.template).format(**values)


def fixed(sentence: str) -> Text:
    """A sentence of ours that comes from a data file or a lower layer, and has no values."""
    return say(sentence.replace("{", "{{").replace("}", "}}"))
