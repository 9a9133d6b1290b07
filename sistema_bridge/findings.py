"""What an assessment has to tell the engineer. Each code has a section in docs/findings.md."""

import json
import re
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from importers.ecad.netlist import natural


class Severity(StrEnum):
    ERROR = "error"
    WARNING = "warning"
    ASSUMPTION = "assumption"
    INFO = "info"


@dataclass(frozen=True)
class Finding:
    """`message` says what and so what, `remedy` what to do, `setting` the TOML that settles it."""

    code: str
    severity: Severity
    message: str
    devices: tuple[str, ...] = ()
    remedy: str = ""
    setting: str = ""
    sheets: tuple[str, ...] = ()


def in_order(tags: Iterable[str]) -> tuple[str, ...]:
    return tuple(sorted(set(tags), key=natural))


def listed(tags: Iterable[str], most: int = 12) -> str:
    names = in_order(tags)
    return ", ".join(names[:most]) + (f" (+{len(names) - most})" if len(names) > most else "")


def toml_text(text: str) -> str:
    return json.dumps(text, ensure_ascii=False).replace("\x7f", "\\u007f")


def device_table(tag: str) -> str:
    return f"[device.{tag if re.fullmatch(r'[A-Za-z0-9_-]+', tag) else toml_text(tag)}]"


def device_setting(tags: Iterable[str], line: str) -> str:
    return "\n".join(f"{device_table(tag)}\n{line}" for tag in in_order(tags))
