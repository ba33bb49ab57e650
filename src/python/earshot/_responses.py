"""Gives the impulse response from each source's place to the listener."""

from __future__ import annotations  # so that help() shows `Sounds`, and not all that it stands for

import ctypes
import json
import numbers
from typing import Any

import numpy as np

from ._c_api import Handle, call, copy_of, decode, findings_text, library
from ._errors import Error, warn
from ._job import SCENE_OPTIONS, Job, check_flags, check_names
from ._result import Audio
from ._scene import LoadedScene, Scene
from ._sounds import Sounds


class Responses(dict[str, Audio]):
    """What `response` gives: a dict of each source's impulse response, as float32 frames by channels.

    Attributes:
        rate: The sample rate in Hz.
        figures: With `figures=True`: "t30", "edt", "c50", "c80" and "drr" for each source and band, as in
            `figures["talker"][1000]["t30"]`. A band is an octave's centre in Hz, or None for the unfiltered response. A
            figure that the response cannot give is None, and the band's "left_out" has the reason.
    """

    rate: int
    figures: dict[str, dict[int | None, dict[str, Any]]]


def response(scene: Scene, sounds: Sounds | None = None, *, at: float = 0.0, source: str | None = None,
             figures: bool = False, **options: object) -> Responses:
    """Gives each source's impulse response by the source's name, as `earshot response` does.

    A response is float32 frames by channels, in the scene's layout and at its rate. Frame 0 is the time of emission,
    and the response lasts as long as it rings.

    Args:
        scene: As for `render`, and so is `sounds`. Its sources need no sound, and `sounds` may be left out.
        at: The time in seconds. Everything stands still where it is then.
        source: The name of the only source that is wanted.
        figures: Whether to measure the reverberation time and the clarity too.
        **options: `channel`, which chooses the channel to measure; `only`; and the options of `render` that change a
            scene.

    Raises:
        Error: If the scene, a sound, an option or the time is faulty.
    """
    if not isinstance(at, numbers.Real):
        raise Error(f"at: expected a time in seconds, but found {at!r}")
    check_names("response", options, ("sounds", "at", "source", "figures", "channel", "only", *SCENE_OPTIONS))
    check_flags(figures=figures)
    job = Job({**options, "optional_sounds": True})

    def work() -> tuple[Responses, str]:
        loaded = LoadedScene(scene, sounds, job)
        responses, warnings = Responses(), loaded.warnings()
        responses.rate, responses.figures = loaded.rate, {}
        for index, name in _wanted(loaded.source_names(), source):
            made = Handle(library.earshot_response_create, library.earshot_response_destroy, loaded.handle, index,
                          float(at), job.options)
            shape = (library.earshot_response_frames(made), loaded.channels)
            responses[name] = copy_of(library.earshot_response_samples(made), shape, np.float32)
            if figures:
                responses.figures[name] = _measure(made)
            warnings += loaded.placed_text(findings_text(library.earshot_response_findings(made)))
        return responses, warnings

    found, lines = job.run(work)
    warn(lines)
    return found


def _wanted(names: list[str], source: object) -> list[tuple[int, str]]:
    """The index and the name of `source`, or of every source if it is None."""
    if source is None:
        return list(enumerate(names))
    if not isinstance(source, str) or source not in names:
        raise Error(f"there is no source {source!r}; the scene has {names[:20]}{' and more' * (len(names) > 20)}")
    return [(names.index(source), source)]


def _measure(made: Handle) -> dict[int | None, dict[str, Any]]:
    text = ctypes.c_char_p()
    call(library.earshot_response_figures, made, ctypes.byref(text))
    return {band.pop("hertz"): band for band in json.loads(decode(text.value or b""))["bands"]}
