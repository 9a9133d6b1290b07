"""The files of the built-in profiles, as far as finding one needs: parsing them all would slow each start."""

import json
import os
from functools import cache
from pathlib import Path


class ProfileFile:
    """Its first two lines are `name` and `matches`."""

    def __init__(self, path: Path) -> None:
        self.path, self.text = path, path.read_bytes().decode("utf-8")
        name, matches, _ = self.text.split("\n", 2)
        self.name: str = json.loads(name.removeprefix("name = "))
        self.matches: tuple[str, ...] = tuple(json.loads(matches.removeprefix("matches = ")))


@cache
def profile_files() -> tuple[ProfileFile, ...]:
    folder = Path(__file__).parent / "data" / "profiles"
    stems = sorted(name.removesuffix(".toml") for name in os.listdir(folder) if name.endswith(".toml"))
    return tuple(ProfileFile(folder / f"{stem}.toml") for stem in stems)
