"""Turns the arrays of `sounds=` into the samples that the library takes."""

import os
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._c_api import Handle, call, encode, library
from ._errors import Error
from ._scene_json import is_masked

Sounds = Mapping[str, tuple[ArrayLike, float]]
"""Each sound's samples and its rate in Hz, by the sound's name."""

_MOST_INT32 = 2**31 - 1
_LOWEST_RATE = 1000  # a lower one is surely in kHz


def add_sounds(options: Handle, sounds: Sounds) -> list[str]:
    """Copies the sounds into an EarshotOptions. Returns a warning for each that seems to have the wrong scale."""
    if not isinstance(sounds, Mapping):
        raise Error("sounds: expected names and sounds, as in {'speech': (samples, 16000)}")
    warnings = []
    for key, sound in sounds.items():
        if not isinstance(key, (str, os.PathLike)):
            raise Error(f"sounds: a name must be text or a path, and {key!r} is not")
        name = str(os.fsdecode(key))
        try:
            frames, rate = _read(sound)
        except (TypeError, ValueError) as error:
            raise Error(f"sounds[{name!r}]: {error}") from None
        call(library.earshot_options_add_sound, options, encode(name), frames.ctypes.data, *frames.shape, rate)
        if doubt := _doubt_of_scale(np.asarray(sound[0]), frames):
            warnings.append(f"sounds[{name!r}]: warning: {doubt}")
    return warnings


def _doubt_of_scale(samples: NDArray[Any], floats: NDArray[np.float32]) -> str:
    """Says why the samples seem to be 16-bit ones that were cast to another type. Empty if they do not."""
    # One fraction clears floats of doubt, which saves reading them all.
    if samples.dtype.itemsize <= 2 or (samples.dtype.kind == "f" and floats.item(floats.size // 2) % 1 > 0):
        return ""
    peak = max(-float(floats.min()), float(floats.max()))
    if samples.dtype.kind == "f" and 256 <= peak <= 2**31 and np.array_equal(floats, np.rint(floats)):
        return f"these are whole numbers up to {peak:.0f}, but a float's full scale is 1; divide them, as by 32768"
    if samples.dtype == np.int32 and 0 < peak <= 2**-16 and (samples % 256).any():  # 24-bit samples end in a zero byte
        return "these int32 samples all fit in 16 bits, so they are nearly silent; convert them to int16"
    return ""


def _read(sound: object) -> tuple[NDArray[np.float32], int]:
    """A sound's interleaved frames by channels, and its rate. Raises TypeError or ValueError with the cause."""
    if not isinstance(sound, (tuple, list)) or len(sound) != 2:
        raise TypeError("expected the samples and their rate, as in (samples, 16000)")
    if is_masked(sound[0]):
        raise ValueError("some samples are masked; fill them in, as with `samples.filled(0)`")
    samples, rate = np.asarray(sound[0]), np.asarray(sound[1])
    if samples.ndim == 0 and rate.ndim > 0:
        raise TypeError("the samples come before the rate, as in (samples, 16000)")
    hertz = rate.item() if rate.ndim == 0 else None
    if not isinstance(hertz, (int, float)) or not _LOWEST_RATE <= hertz <= _MOST_INT32 or hertz % 1 != 0:
        raise ValueError(f"the rate must be a whole number of Hz, at least {_LOWEST_RATE}, and is {sound[1]!r}")
    if samples.size == 0:
        raise ValueError(f"the array has no samples: its shape is {samples.shape}")
    if samples.ndim not in (1, 2):
        raise ValueError(f"expected mono samples, or frames by channels, but the shape is {samples.shape}")
    if samples.ndim == 2 and samples.shape[1] > samples.shape[0]:
        raise ValueError(f"the shape {samples.shape} looks like channels by frames; pass its transpose, `samples.T`")
    return _as_floats(samples).reshape(len(samples), -1), int(hertz)


def _as_floats(samples: NDArray[Any]) -> NDArray[np.float32]:
    """Contiguous samples with a full scale of 1. As in a sound file, an integer's full scale is its type's range."""
    if samples.dtype.kind == "f":
        try:
            with np.errstate(over="raise"):
                return np.require(samples, np.float32, ["C", "A"])
        except FloatingPointError:
            raise ValueError("a sample is too large for float32") from None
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
