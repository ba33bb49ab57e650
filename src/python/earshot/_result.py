"""The result of a render, and its player for notebooks."""

import base64
import io
import wave
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

Audio = NDArray[np.float32]
"""Frames by channels, with a full scale of 1."""

_PLAYER_SECONDS = 60  # a notebook's file holds all that its players can play


@dataclass(eq=False, repr=False)
class Result:
    """What `render` gives. It holds only arrays and plain data, so it can be pickled. A notebook shows a player.

    Attributes:
        audio: The mix: float32, frames by channels.
        rate: The sample rate in Hz.
        labels: The `labels` of each source that has any, by the source's name. For a take, those of the sounds.
        stems: With `stems=True`: each source alone, by its name, in the shape of `audio`.
        trace: With `trace=True`: the columns "time", "source", "distance", "azimuth", "gain" and so on.
        dcase: With `dcase=True`: rows of frame, class, source, azimuth, elevation and distance.
    """

    audio: Audio
    rate: int
    labels: dict[str, dict[str, Any]] = field(default_factory=dict)
    stems: dict[str, Audio] = field(default_factory=dict)
    trace: dict[str, NDArray[Any]] = field(default_factory=dict)
    dcase: NDArray[np.int64] = field(default_factory=lambda: np.empty((0, 6), np.int64))

    def __repr__(self) -> str:
        stems = f", stems {list(self.stems)}" if self.stems else ""
        return f"<earshot.Result: {self._summary()}{stems}>"

    def _summary(self) -> str:
        frames, channels = self.audio.shape
        return f"{frames / self.rate:.3f} s, {channels} channel{'s' * (channels != 1)}, {self.rate} Hz"

    def _repr_html_(self) -> str:
        """A player, with a caption that says how it differs from `audio`."""
        caption, heard = self._summary(), self.audio[:_PLAYER_SECONDS * self.rate]
        if len(heard) < len(self.audio):
            caption += f"; the player has the first {_PLAYER_SECONDS} s"
        if heard.shape[1] > 2:  # a browser would take ambisonics or microphones for speakers
            caption += "; the player has channel 0 only"
            heard = heard[:, :1]
        if (peak := float(np.abs(heard).max(initial=0))) > 1:
            caption += f"; the player is turned down by {20 * np.log10(peak):.1f} dB, so as not to clip"
            heard = heard / peak
        source = "data:audio/wav;base64," + base64.b64encode(_as_wav(heard, self.rate)).decode()
        return f'<div><audio controls src="{source}"></audio><br><small>{caption}</small></div>'


def _as_wav(audio: Audio, rate: int) -> bytes:
    """A WAV file of 16-bit samples, which every browser plays."""
    file = io.BytesIO()
    with wave.open(file, "wb") as writer:
        writer.setnchannels(audio.shape[1])
        writer.setsampwidth(2)
        writer.setframerate(rate)
        writer.writeframes(np.rint(audio * 32767).astype(np.int16).tobytes())
    return file.getvalue()
