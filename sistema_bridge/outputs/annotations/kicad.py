"""Annotations for KiCad: fields and result boxes, inserted into the original text in its own version."""

import codecs
import hashlib
import json
import os
import textwrap
from collections.abc import Iterator, Sequence
from pathlib import Path

from component_db.errors import InputError
from importers.ecad.kicad.devices import OUR_FIELDS, OUR_UUID
from importers.ecad.kicad.sexpr import Node, quoted
from importers.ecad.kicad.sheets import Hierarchy, SheetFile
from importers.text import read_bytes, read_text

from ...model.assessment import Assessment
from .. import words
from ..layout import plain
from . import content
from .content import Written
from .kicad_space import space_on, symbol_box, text_size
from .space import Box
from .splicing import spliced

_FIELDS_WITHOUT_ID, _FLAGS_WITH_VALUE = 20230121, 20231120
_SIZE = 1.27


def _is_ours(node: Node) -> bool:
    return (
        node.atom().startswith(OUR_FIELDS)
        if node.name == "property"
        else node.text("uuid").startswith(OUR_UUID)
    )


def _safe(text: str) -> str:
    """KiCad expands ${NAME} and draws ~{x}, ^{x} and _{x}; with a blank between, they stay as typed."""
    text = plain(text)
    for sign in "$~^_":
        text = text.replace(sign + "{", sign + " {")
    return text


class _Sheet:
    def __init__(self, file: SheetFile) -> None:
        self.file, self.space = file, space_on(file, _is_ours)
        self.symbols = {symbol.start: symbol for symbol in file.root.all("symbol")}
        self.labels: dict[Node, dict[str, content.Label]] = {}
        self._added: list[tuple[Node, str]] = []
        self._after = [file.root.first("version"), *file.root.all("paper", "title_block", "lib_symbols")][-1]

    def _uuid(self) -> str:
        digits = hashlib.sha256(f"{self.file.root.text('uuid')} {len(self._added)}".encode()).hexdigest()
        text = f"{OUR_UUID}4{digits[:3]}-8{digits[3:6]}-{digits[6:18]}"
        return f"(uuid {quoted(text) if self.file.version >= _FLAGS_WITH_VALUE else text})"

    def add_fields(self, mark: str) -> Iterator[str]:
        """Yields the tags for whose label there is no room; their field is hidden."""
        version = self.file.version
        for symbol, labels in self.labels.items():
            # A sheet that is used twice has one symbol for two devices.
            text = "; ".join(f"{tag}: {x.text}" if len(labels) > 1 else x.text for tag, x in labels.items())
            box = symbol_box(self.file, symbol)
            found = self.space.label("/".join(labels), text, lambda t: text_size(t, _SIZE), box)
            yield from () if found else labels
            place, text = found or (box, text)
            functions = [function for label in labels.values() for function in label.functions]
            values = (
                {"": text}
                | {f"_{key}": value for key, value in content.results(functions).items()}
                | {"_Mark": mark}
            )
            theirs = [field for field in symbol.all("property") if not _is_ours(field)] or symbol.children
            first_id = max(4, *(int(field.first("id").number()) + 1 for field in theirs))
            at = (
                f"{(place.left + place.right) / 2:.2f} {(place.top + place.bottom) / 2:.2f} "
                f"{round(symbol.first('at').number(2)) % 180}"
            )
            for number, (ending, value) in enumerate(values.items(), first_id):
                hide = (
                    "" if found and not ending else " (hide yes)" if version >= _FLAGS_WITH_VALUE else " hide"
                )
                named = f"{quoted(OUR_FIELDS + ending)} {quoted(_safe(value))}"
                if version < _FIELDS_WITHOUT_ID:
                    named += f" (id {number})"
                self._added.append(
                    (
                        theirs[-1],
                        f"(property {named} (at {at}) (effects (font (size {_SIZE} {_SIZE})){hide}))",
                    )
                )

    def add_box(self, lines: Sequence[str], near: Box, characters: int) -> bool:
        """A box for which the page has no room stands beside the page."""
        wrapped = [
            part
            for line in lines
            for part in textwrap.wrap(_safe(line), characters, break_on_hyphens=False) or [" "]
        ]
        width, height = text_size("\n".join(wrapped), _SIZE)
        place = self.space.place(width + 8, height + 8, near)
        left, top = place[:2] if place else (self.space.frame.right + 20, 10 + 3 * len(self._added))
        left, top, right, bottom = left + 2, top + 2, left + width + 6, top + height + 6
        effects = f"(effects (font (size {_SIZE} {_SIZE})) (justify left bottom))"
        text = quoted("\n".join(wrapped))
        self._added.append(
            (self._after, f"(text {text} (at {left + 2:.2f} {bottom - 2:.2f} 0) {effects} {self._uuid()})")
        )
        for (x1, y1), (x2, y2) in Box(left, top, right, bottom).sides:
            stroke = "(stroke (width 0.254) (type solid) (color 0 0 0 0))"
            line = f"(pts (xy {x1:.2f} {y1:.2f}) (xy {x2:.2f} {y2:.2f}))"
            self._added.append((self._after, f"(polyline {line} {stroke} {self._uuid()})"))
        return place is not None

    def written(self) -> bytes:
        text, root = self.file.text, self.file.root
        newline = "\r\n" if "\r\n" in text[:2000] else "\n"
        old = [node for owner in (root, *self.symbols.values()) for node in owner.children if _is_ours(node)]
        edits = [((len(text[: node.start].rstrip()), node.end), "") for node in old]
        for after, item in self._added:
            line = text[text.rfind("\n", 0, after.start) + 1 : after.start]
            edits.append(((after.end, after.end), newline + line[: len(line) - len(line.lstrip())] + item))
        mark = codecs.BOM_UTF8 if read_bytes(self.file.path).startswith(codecs.BOM_UTF8) else b""
        return mark + spliced(text, edits).encode()


def _targets(hierarchy: Hierarchy, output: Path) -> dict[SheetFile, Path]:
    """Sheets keep their names, since the root refers to them by those."""
    root = hierarchy.root
    targets = {root: output}
    for file in list(hierarchy.files.values())[1:]:
        relative = Path(os.path.relpath(file.path, root.path.parent))
        targets[file] = output.parent / relative
        in_place = output.resolve() == root.path.resolve()
        if not in_place and (
            ".." in relative.parts or targets[file].resolve() in (file.path.resolve(), output.resolve())
        ):
            problem = (
                f"the copy of the sheet {relative} needs a place of its own. Write into another "
                "folder, or give --in-place."
            )
            raise InputError(problem, output)
    return targets


def _project_copy(hierarchy: Hierarchy, target: Path) -> dict[Path, bytes]:
    """The project file for the copy of the root at `target`, if the copy would be wired otherwise without."""
    project, root = hierarchy.project, hierarchy.root
    if not project or not project.affects_wiring or target.resolve() == root.path.resolve():
        return {}
    is_namesake = project.path.stem == root.path.stem
    path = target.with_suffix(".kicad_pro") if is_namesake else target.with_name(project.path.name)
    if path.resolve() == project.path.resolve():
        return {}
    if target.name == root.path.name:
        return {path: read_bytes(project.path)}
    settings = json.loads(read_text(project.path))
    if entry := project.entry_for(root.path, root.root.text("uuid")):
        settings["schematic"]["top_level_sheets"][project.top_sheets.index(entry)]["filename"] = target.name
    return {path: json.dumps(settings, indent=2).encode() + b"\n"}


def write(assessment: Assessment, sources: Sequence[Path], output: Path) -> Written:
    hierarchy = Hierarchy(read_bytes(sources[0]), sources[0])
    targets = _targets(
        hierarchy, output / sources[0].name if output.is_dir() or not output.suffix else output
    )
    sheets = {file: _Sheet(file) for file in targets}
    by_path = {sheet.path: sheets[sheet.file] for sheet in hierarchy.sheets}
    assert assessment.netlist
    labels, first_symbol = content.labels(assessment), dict[str, tuple[_Sheet, Box]]()
    for device in assessment.netlist.devices:
        for anchor in device.anchors if device.tag in labels else ():
            path, _, start = anchor.reference.rpartition("/")
            sheet, symbol = by_path[path], by_path[path].symbols[int(start)]
            sheet.labels.setdefault(symbol, {})[device.tag] = labels[device.tag]
            first_symbol.setdefault(device.tag, (sheet, symbol_box(sheet.file, symbol)))
    mark = content.mark(assessment)
    warnings = [
        f"there is no room for the label of {tag}; it is in a hidden field."
        for s in sheets.values()
        for tag in s.add_fields(mark)
    ]
    for function in assessment.functions:
        for sheet, near in [first_symbol[tag] for tag in function.devices if tag in first_symbol][:1]:
            if not sheet.add_box(content.box_lines(function), near, 50):
                warnings.append(
                    f"the result of {function.label} stands beside the page, which has no room for it."
                )
    root = sheets[hierarchy.root]
    summary = [paragraph for paragraph, _ in content.heading(assessment)]
    summary += [
        f"{f.label} {f.name}: {words.pl_of(f)}, {words.sil_of(f)}, {words.verdict_of(f)}"
        for f in assessment.functions
    ]
    frame = root.space.frame
    if not root.add_box(summary, Box(frame.left, frame.bottom, frame.left, frame.bottom), 70):
        warnings.append("the summary stands beside the root sheet's page, which has no room for it.")
    files = {targets[file]: sheet.written() for file, sheet in sheets.items()}
    return Written(files | _project_copy(hierarchy, targets[hierarchy.root]), tuple(warnings))
