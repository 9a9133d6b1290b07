"""The example with many more functions, for what has to go on over several pages."""

import json

LONG_NAMES = ("Schutztür an der Beladestation des Rundschalttisches " * 5, "W" * 150)


def lengthened(project, count):
    """The project file, with functions SF2 to SF`count` that a made-up device K9 performs."""
    names = [*LONG_NAMES, *(f"Door {number}" for number in range(4, count + 1))]
    entry = '[[function]]\nname = {}\nrequired_pl = "d"\nsubsystem = [{{ device = "K9" }}]\n'
    text = project.read_text(encoding="utf-8") + '[device.K9]\npfh = 1e-9\npl = "e"\n'
    project.write_text(text + "".join(entry.format(json.dumps(name)) for name in names), encoding="utf-8")
    return project
