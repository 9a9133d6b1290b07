"""The smallest sets of changes with which a failing function reaches its level. Each is recalculated."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from component_db.errors import InputError
from component_db.records import Part

from ..assess.devices import Plant
from ..assess.inputs import Inputs
from ..assess.run import assess
from ..assessment import Assessment, FunctionAssessment, Verdict
from . import improving, rewiring
from .changes import Change, applied, as_corrected

MOST_CHANGES, MOST_TRIALS, MOST_SUGGESTIONS = 5, 400, 5


@dataclass(frozen=True)
class Suggestion:
    """`result` is the function after all the changes, made in this order."""

    changes: tuple[Change, ...]
    result: FunctionAssessment


@dataclass(frozen=True)
class Advice:
    """For each failing function its suggestions, smallest first; none if nothing tried reaches the level."""

    assessment: Assessment
    functions: tuple[tuple[FunctionAssessment, tuple[Suggestion, ...]], ...]

    def to_dict(self) -> dict[str, Any]:
        """What `suggest --format json` prints."""
        from ..present.advice import advice_data

        return advice_data(self)


def _candidates(
    inputs: Inputs, assessment: Assessment, index: int, catalogue: Sequence[Part]
) -> Iterator[Change]:
    function, plant = assessment.functions[index], Plant(inputs)
    if function.faults and (circuit := plant.circuit):
        yield from rewiring.changes(plant, circuit, function, index + 1)
    yield from improving.measures(function, index + 1)
    profiles = {
        tag: c.profile.name
        for tag, c in plant.components.items()
        if c.profile and c.device.pins and not c.entry.link and c.profile.evidence != "generic"
    }
    yield from improving.parts(function, assessment, catalogue, profiles)


def _reached(before: Assessment, after: Assessment, index: int) -> bool:
    """And no other function is the worse for it."""
    function, pairs = after.functions[index], zip(before.functions, after.functions, strict=False)
    determined = all(judged.level for judged in (function.iso, function.iec) if judged.required)
    spoilt = any(new.verdict is Verdict.FAIL and old.verdict is not Verdict.FAIL for old, new in pairs)
    return (
        function.verdict is not Verdict.FAIL
        and determined
        and not spoilt
        and len(after.functions) == len(before.functions)
    )


def _target(change: Change) -> object:
    """Two changes with one target are alternatives, such as two parts for one device."""
    return (change.kind, *sorted(change.settings)[:1]) if change.kind in ("part", "beta") else change.text


def _search(inputs: Inputs, start: Assessment, index: int, catalogue: Sequence[Part]) -> Iterator[Suggestion]:
    """Breadth first, so that fewer changes come first, and nothing is added to a set that is enough."""
    queue: list[tuple[tuple[Change, ...], Inputs, Assessment]] = [((), inputs, start)]
    tried: set[frozenset[str]] = set()
    enough: list[set[object]] = []
    for made, state, assessment in queue:
        for change in _candidates(state, assessment, index, catalogue):
            changes = (*made, change)
            key, targets = frozenset(c.text for c in changes), {_target(c) for c in changes}
            if key in tried or len(targets) < len(changes) or any(own <= targets for own in enough):
                continue
            if len(tried) >= MOST_TRIALS or len(enough) >= MOST_SUGGESTIONS:
                return
            tried.add(key)
            try:
                after = assess(changed := applied(state, change), scenarios=False)
            except InputError:  # the project file names something that the change does away with
                continue
            if index < len(after.functions) and _reached(start, after, index):
                enough.append(targets)
                yield Suggestion(changes, after.functions[index])
            elif index < len(after.functions) and len(changes) < MOST_CHANGES:
                queue.append((changes, changed, after))


def suggest(inputs: Inputs) -> Advice:
    inputs = as_corrected(inputs)
    assessment = assess(inputs, scenarios=False)
    failing = [(n, f) for n, f in enumerate(assessment.functions) if f.verdict is Verdict.FAIL]
    catalogue = inputs.catalogue.all_parts() if failing else []
    return Advice(
        assessment, tuple((f, tuple(_search(inputs, assessment, n, catalogue))) for n, f in failing)
    )
