"""The code of each finding that the source can make."""

import ast

from .places import ROOT


def finding_codes():
    for file in (ROOT / "sistema_bridge").rglob("*.py"):
        for call in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
            if isinstance(call, ast.Call) and call.args and isinstance(call.args[0], ast.Constant):
                name = getattr(call.func, "id", None) or getattr(call.func, "attr", None)
                if name in ("Finding", "Note", "_add", "bypassed", "ask", "ask_for"):
                    yield call.args[0].value
