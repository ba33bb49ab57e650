"""Loads a scene from a dict or a file, and answers questions about it."""

import dataclasses
import json
import os
import re
from collections.abc import Mapping
from typing import Any, Optional, Union

from ._c_api import Handle, decode, encode, findings_text, items, library, read_findings
from ._errors import Error, Finding
from ._job import Job
from ._scene_json import to_json
from ._sounds import Sounds, add_sounds

Path = Union[str, os.PathLike[str]]
Scene = Union[Mapping[str, Any], Path]


def encode_path(path: object, expected: str) -> bytes:
    """A path as a C string. `expected` tells the user what to give in place of anything else."""
    if not isinstance(path, (str, os.PathLike)):
        raise Error(f"expected {expected}, but found a value of the type {type(path).__name__}")
    return encode(os.fsdecode(path))


class LoadedScene:
    """An EarshotScene. It has passed every check, and never changes."""

    def __init__(self, scene: Scene, sounds: Optional[Sounds], job: Job) -> None:
        self._is_dict = isinstance(scene, Mapping)
        self._sound_warnings = [] if sounds is None else add_sounds(job.options, sounds)
        try:
            self.handle = _load(scene, job)
        except Error as error:
            raise Error(self.placed_text(str(error)), self._placed(error.findings)) from None
        self.rate: int = library.earshot_scene_rate(self.handle)
        self.channels: int = library.earshot_scene_channels(self.handle)
        self.frames: int = library.earshot_scene_frames(self.handle)

    def findings(self) -> list[Finding]:
        """The scene's warnings."""
        found = self._placed(read_findings(library.earshot_scene_findings(self.handle)))
        return [Finding("warning", "", message) for message in self._sound_warnings] + found

    def warnings(self) -> str:
        """The scene's warnings as the command prints them."""
        found = self.placed_text(findings_text(library.earshot_scene_findings(self.handle)))
        return "".join(f"{message}\n" for message in self._sound_warnings) + found

    def source_names(self) -> list[str]:
        """The names of the sources, in the order of their indices."""
        return [decode(source.contents.name) for source in items(library.earshot_scene_source, self.handle)]

    def stem_names(self) -> list[str]:
        """The names of the stems, in the order of their indices."""
        return [decode(name) for name in items(library.earshot_scene_stem, self.handle)]

    def trace_names(self) -> list[str]:
        """For each source, the name that it has in a trace."""
        return [decode(source.contents.stem) for source in items(library.earshot_scene_source, self.handle)]

    def labels(self) -> dict[str, dict[str, Any]]:
        """The labels of each source that has any, or of each such sound of a take."""
        labels: dict[str, dict[str, Any]] = json.loads(decode(library.earshot_scene_labels(self.handle)))
        return labels

    def _placed(self, findings: list[Finding]) -> list[Finding]:
        """Drops the lines and columns if the scene is a dict, as they are in JSON that the user never sees."""
        return [dataclasses.replace(each, line=0, column=0) for each in findings] if self._is_dict else findings

    def placed_text(self, lines: str) -> str:
        """As `_placed`, for findings as the command prints them."""
        return re.sub(r"(?m)^scene:\d+:\d+:", "scene:", lines) if self._is_dict else lines


def _load(scene: Scene, job: Job) -> Handle:
    if isinstance(scene, Mapping):
        text, current_folder = to_json(scene).encode(), b""
        return Handle(library.earshot_scene_load_text, library.earshot_scene_destroy, text, len(text), current_folder,
                      job.options)
    path = encode_path(scene, "a scene, as a dict or a path")
    return Handle(library.earshot_scene_load_file, library.earshot_scene_destroy, path, job.options)
