"""Turns the arrays of `sounds=` into the samples that the library takes."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._c_api import Handle, call, encode, library
from ._errors import Error

Sounds = Mapping[str, tuple[ArrayLike, float]]
"""Each sound's samples and its rate in Hz, by the sound's name."""

_MOST_INT32 = 2**31 - 1


def add_sounds(options: Handle, sounds: Sounds) -> None:
    """Copies the sounds into an EarshotOptions."""
    if not isinstance(sounds, Mapping) or not all(isinstance(name, str) for name in sounds):
        raise Error("sounds: expected names and sounds, as in {'speech': (samples, 16000)}")
    for name, sound in sounds.items():
        try:
            frames, rate = _read(sound)
        except (TypeError, ValueError) as error:
            raise Error(f"sounds[{name!r}]: {error}") from None
        call(library.earshot_options_add_sound, options, encode(name), frames.ctypes.data, *frames.shape, rate)


def _read(sound: object) -> tuple[NDArray[np.float32], int]:
    """A sound's interleaved frames by channels, and its rate. Raises TypeError or ValueError with the cause."""
    if not isinstance(sound, (tuple, list)) or len(sound) != 2:
        raise TypeError("expected the samples and their rate, as in (samples, 16000)")
    samples, rate = np.asarray(sound[0]), np.asarray(sound[1])
    if samples.ndim == 0 and rate.ndim > 0:
        raise TypeError("the samples come before the rate, as in (samples, 16000)")
    hertz = rate.item() if rate.ndim == 0 else None
    if not isinstance(hertz, (int, float)) or not 1 <= hertz <= _MOST_INT32 or hertz % 1 != 0:
        raise ValueError(f"the rate must be a whole number of Hz above 0, and is {sound[1]!r}")
    if samples.ndim not in (1, 2) or samples.size == 0:
        raise ValueError(f"expected mono samples, or frames by channels, but the shape is {samples.shape}")
    if samples.ndim == 2 and samples.shape[1] > samples.shape[0]:
        raise ValueError(f"the shape {samples.shape} looks like channels by frames; pass its transpose, `samples.T`")
    return _as_floats(samples).reshape(len(samples), -1), int(hertz)


def _as_floats(samples: NDArray[Any]) -> NDArray[np.float32]:
    """Contiguous samples with a full scale of 1. As in a sound file, an integer's full scale is its type's range."""
    if samples.dtype.kind == "f":
        with np.errstate(over="ignore"):  # the library refuses the infinity that results
            return np.require(samples, np.float32, ["C", "A"])
    if samples.dtype.kind not in "iu":
        raise TypeError(f"expected floats or integers, but the type is {samples.dtype}")
    bits = 8 * samples.dtype.itemsize
    if bits == 64 and samples.any() and max(-int(samples.min()), int(samples.max())) <= _MOST_INT32 + 1:
        raise ValueError(f"these {samples.dtype} samples would be silent, as that type's full scale is 2**63; convert "
                         "them to floats with a full scale of 1, or to the type that they came from, such as int16")
    full_scale = 2.0 ** (bits - 1)
    centred = samples if samples.dtype.kind == "i" else samples.astype(np.float64) - full_scale
    floats = centred.astype(np.float32, order="C")
    floats /= np.float32(full_scale)
    return floats
