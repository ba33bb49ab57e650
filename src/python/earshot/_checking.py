"""Checks scenes for mistakes, and against their golden files."""

from __future__ import annotations  # so that help() shows `Sounds`, and not all that it stands for

import ctypes
import json
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ._c_api import library, text_from
from ._errors import Error, Finding, warn
from ._job import RENDER_OPTIONS, SCENE_OPTIONS, Job, check_flags, check_names
from ._scene import LoadedScene, Path, Scene, encode_path
from ._sounds import Sounds


def check(scene: Scene, sounds: Sounds | None = None, **options: object) -> list[Finding]:
    """Lists a scene's errors and warnings, as `earshot check` does, without rendering it.

    The arguments are those of `Renderer`. The list is empty if nothing is wrong.

    Raises:
        Error: Only for a fault outside the scene: in an option, such as a `loudness` that cannot be measured, or in
            the shape of an array in `sounds`.
    """
    check_names("check", options, ("sounds", *RENDER_OPTIONS))
    job = Job({**options, "advice": True})
    try:
        return job.run(lambda: LoadedScene(scene, sounds, job).findings())
    except Error as error:
        if not error.findings:
            raise
        return error.findings


@dataclass(repr=False)
class Verification:
    """What `verify` gives. It is true only if it passed, and iterating over it gives its `results`.

    Attributes:
        passed: Whether every scene matches its golden and meets its `expect`, or was updated.
        results: For each scene, its line of `earshot verify --json`: "scene", "status", "cause", "findings" and more.
        text: What `earshot verify` prints.
    """

    passed: bool
    results: list[dict[str, Any]]
    text: str

    def __bool__(self) -> bool:
        return self.passed

    def __iter__(self) -> Iterator[dict[str, Any]]:
        return iter(self.results)

    def __repr__(self) -> str:
        return self.text.rstrip("\n")


def verify(*paths: Path, update: bool = False, **options: object) -> Verification:
    """Renders scenes and compares each with its golden files, as `earshot verify` does.

    Args:
        *paths: Scene files, and folders to search for them.
        update: Whether to rewrite the golden files that differ.
        **options: `tolerance_db`, `levels`, and the options of `render` that change a scene.

    Raises:
        Error: If a folder has no scenes, or a file cannot be written. A scene that differs or is faulty raises nothing,
            and makes the result false.
    """
    check_names("verify", options, ("update", "tolerance_db", "levels", "format", *SCENE_OPTIONS))
    check_flags(update=update)
    encoded = [encode_path(path, "the path of a scene or a folder, since goldens are files") for path in paths]
    array = (ctypes.c_char_p * len(encoded))(*encoded)
    job = Job({**options, "update": update})
    found = json.loads(job.run(lambda: text_from(library.earshot_verify, array, len(array), job.options)))
    warn(found["warnings"])
    return Verification(found["passed"], found["results"], found["text"])
