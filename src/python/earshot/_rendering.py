"""Renders a scene to arrays, whole or in blocks."""

from __future__ import annotations  # so that help() shows `Sounds`, and not all that it stands for

import ctypes
import functools
import itertools
import numbers
from collections.abc import Iterator
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._c_api import Handle, call, copy_of, decode, findings_text, library, text_from
from ._errors import Error, warn
from ._job import RENDER_OPTIONS, Job, check_flags, check_names
from ._result import Audio, Result
from ._scene import LoadedScene, Scene
from ._sounds import Sounds

# `blocks` renders about this many samples at a time, so that small blocks do not each pay for a call.
_SAMPLES_AHEAD = 2**17


def render(scene: Scene, sounds: Sounds | None = None, *, stems: bool = False, trace: bool = False,
           dcase: bool = False, **options: object) -> Result:
    """Renders a whole scene.

    Args:
        scene: A dict, whose paths are relative to the current folder; or the path of a scene file.
        sounds: Arrays that the scene can name as sounds, as in `{"speech": (samples, 16000)}`. The samples are floats
            or integers, either mono or frames by channels.
        stems: Whether to render each source alone too.
        trace: Whether to record each source's distance, direction and gain over time.
        dcase: Whether to make labels for sound event localisation.
        **options: Options of `earshot render`: `rate`, `layout`, `duration`, `resampler`, `hrtf`, `only`, `by`,
            `solo`, `mute`, `normalize`, `loudness`, `true_peak`, `trace_rate`, `threads` (by default 1), `simd`, and
            `set`, as in `set={"sources.car.gain": 0.5}`.

    Raises:
        Error: If the scene, a sound or an option is faulty.
    """
    check_names("render", options, ("sounds", "stems", "trace", "dcase", *RENDER_OPTIONS))
    check_flags(stems=stems, trace=trace, dcase=dcase)
    job = Job({**options, "trace": trace})

    def work() -> tuple[Result, str]:
        loaded = LoadedScene(scene, sounds, job)
        names = loaded.stem_names() if stems else []
        _new_audio((1 + len(names)) * loaded.frames, loaded.channels)  # fails early if only some would fit in memory
        mix = _Playback(loaded, job)
        result = Result(mix.read(loaded.frames), loaded.rate, loaded.labels())
        if trace:
            result.trace = mix.trace()
        call(library.earshot_options_set, job.options, b"trace", b"false")
        stem_warnings = ""
        for index, name in enumerate(names):
            stem = _Playback(loaded, job, index)
            result.stems[name] = stem.read(loaded.frames)
            stem_warnings = stem_warnings or stem.warnings()
        if dcase:
            rows = text_from(library.earshot_scene_dcase, loaded.handle, job.options).split()
            result.dcase = np.array([row.split(",") for row in rows], np.int64).reshape(-1, 6)
        return result, loaded.warnings() + mix.warnings() + stem_warnings

    rendered, warnings = job.run(work)
    warn(warnings)
    return rendered


class Renderer:
    """A loaded scene, to be rendered in blocks. Any length of scene takes the same memory.

    Attributes:
        rate: The sample rate in Hz.
        channels: The number of channels.
        frames: The scene's length in frames.
    """

    rate: int
    channels: int
    frames: int

    def __init__(self, scene: Scene, sounds: Sounds | None = None, **options: object) -> None:
        """Loads and checks the scene. The arguments are those of `render`, except `stems`, `trace` and `dcase`."""
        check_names("Renderer", options, ("sounds", *RENDER_OPTIONS))
        job = Job(options)
        self._scene = job.run(lambda: LoadedScene(scene, sounds, job))
        self._options = options
        self.rate, self.channels, self.frames = self._scene.rate, self._scene.channels, self._scene.frames
        warn(self._scene.warnings())

    def blocks(self, frames: int) -> Iterator[Audio]:
        """Gives the scene from its start, as new float32 arrays of `frames` by channels. The last may be shorter.

        Joined, the blocks are exactly the `audio` of `render`. Each call starts a pass of its own.
        """
        if not isinstance(frames, numbers.Integral) or isinstance(frames, bool) or frames < 1:
            raise Error(f"a block must have a whole number of frames above 0, and not {frames!r}")
        return self._blocks(int(frames))

    def _blocks(self, frames: int) -> Iterator[Audio]:
        job = Job(self._options)
        playback = job.run(lambda: _Playback(self._scene, job))
        step = frames * max(1, _SAMPLES_AHEAD // (frames * self.channels))
        has_warned = False
        for start in range(0, self.frames, step):
            audio = job.run(functools.partial(playback.read, min(step, self.frames - start)))
            if not has_warned and (warnings := playback.warnings()):
                has_warned = True
                warn(warnings)
            for offset in range(0, len(audio), frames):
                yield audio[offset:offset + frames].copy()


def _new_audio(frames: int, channels: int) -> Audio:
    try:
        return np.empty((frames, channels), np.float32)
    except MemoryError:
        raise Error(f"out of memory: the audio needs {4e-9 * frames * channels:.1f} GB; render it in pieces, with "
                    "earshot.Renderer(scene).blocks(4096)") from None


def _label_column(values: list[Any], indices: NDArray[np.int32]) -> NDArray[Any]:
    """One label for each row of a trace. Where a value is None, a column of text has "", and one of numbers NaN."""
    if any(isinstance(value, str) for value in values):
        return np.array(["" if value is None else str(value) for value in values])[indices]
    column = np.array(values, np.float64)[indices]
    is_whole = all(value is None or (isinstance(value, int) and abs(value) < 2**63) for value in values)
    return column.astype(np.int64) if is_whole and not np.isnan(column).any() else column


class _Playback:
    """An EarshotRenderer: one pass through the mix, or through the stem at an index."""

    def __init__(self, scene: LoadedScene, job: Job, stem: int | None = None) -> None:
        self._scene = scene
        destroy = library.earshot_renderer_destroy
        if stem is None:
            self._handle = Handle(library.earshot_renderer_create, destroy, scene.handle, job.options)
        else:
            self._handle = Handle(library.earshot_renderer_create_stem, destroy, scene.handle, stem, job.options)

    def read(self, frames: int) -> Audio:
        """The next frames. The scene must have that many left."""
        audio = _new_audio(frames, self._scene.channels)
        call(library.earshot_renderer_render, self._handle, audio.ctypes.data, frames, ctypes.byref(ctypes.c_int64()))
        return audio

    def trace(self) -> dict[str, NDArray[Any]]:
        """The trace of the last `read`, by column."""
        trace = library.earshot_renderer_trace(self._handle).contents
        table = copy_of(trace.values, (trace.rows, trace.columns), np.float64)
        columns = {decode(trace.column_names[index]): column.copy() for index, column in enumerate(table.T)}
        by_sound = "stem" in columns
        names = self._scene.stem_names() if by_sound else self._scene.trace_names()
        columns["source"] = np.array(names, str)[(columns.pop("stem") if by_sound else columns["source"]).astype(int)]
        labels: list[dict[str, Any]] = [*self._scene.labels().values(), {}]  # the last is for the index -1
        indices = copy_of(trace.labels, (trace.rows,), np.int32)
        for name in dict.fromkeys(itertools.chain(*labels)):
            columns[name] = _label_column([each.get(name) for each in labels], indices)
        return columns

    def warnings(self) -> str:
        """The warnings that rendering has raised so far."""
        return findings_text(library.earshot_renderer_findings(self._handle))
