"""Writes Python values as a scene's JSON. The library then checks that as it does a file."""

import json
import math
import numbers
import os
from collections.abc import Mapping, Sequence

import numpy as np

from ._errors import Error, Finding


def to_json(value: object, path: str = "") -> str:
    """The JSON of a scene, or of the value at the key path `path`."""
    try:
        return json.dumps(_plain_at_key(value, path))
    except RecursionError:
        raise _fault(path, "this contains itself, or is nested too deeply") from None
    except ValueError as error:  # as for an integer of thousands of digits
        raise _fault(path, str(error)) from None


def is_masked(value: object) -> bool:
    """Whether the value is an array with masked items, which `np.asarray` would uncover."""
    return isinstance(value, np.ma.MaskedArray) and bool(np.any(value.mask))


def _fault(path: str, message: str) -> Error:
    return Error(f"scene: error: {path + ': ' if path else ''}{message}", [Finding("error", path, message)])


def _plain(value: object, path: str) -> object:
    """The value, in the types that JSON has."""
    if isinstance(value, float):
        if not math.isfinite(value):
            raise _fault(path, f"a number must be finite, and this is {value}")
        return value
    if isinstance(value, str) and "\0" in value:
        raise _fault(path, "text cannot hold a null character")
    if isinstance(value, int) and abs(value) > 2**53 and ".labels." in path:
        raise _fault(path, "a number above 2**53 would be rounded; give this label as text")
    if value is None or isinstance(value, (str, int)):
        return value
    if isinstance(value, Mapping):
        return dict(_member(key, item, path) for key, item in value.items())
    if isinstance(value, Sequence) and not isinstance(value, (bytes, bytearray)):
        return [_plain(item, f"{path}[{index}]") for index, item in enumerate(value)]
    if isinstance(value, os.PathLike):
        return os.fsdecode(value)
    if isinstance(value, numbers.Real) and not isinstance(value, numbers.Integral):
        return _plain(float(value), path)
    if is_masked(value):
        raise _fault(path, "this array has masked values; drop them or fill them in")
    if hasattr(value, "__array__") and (array := np.asarray(value)).dtype.kind in "biufUO":
        return _plain(array.tolist(), path)
    raise _fault(path, f"a scene cannot hold a value of the type {type(value).__name__}")


def _member(key: object, value: object, path: str) -> tuple[str, object]:
    if not isinstance(key, str):
        raise _fault(path, f"a key must be text, and {key!r} is not")
    inner = f"{path}.{key}" if path else key
    if (key == "sound" or path == "sounds") and _holds_samples(value):
        raise _fault(inner, "samples go beside the scene, as in sounds={'speech': (samples, 16000)}, and a source then "
                            "has 'sound': 'speech'")
    if key == "position" and len(shape := getattr(value, "shape", ())) > 1:
        raise _fault(inner, f"a position has the shape (3,), and this has {shape}; a path goes in {{'keys': rows}}")
    return key, _plain_at_key(value, inner)


def _holds_samples(value: object) -> bool:
    """Whether the value is an array, or an array with its rate."""
    first = value[0] if isinstance(value, (tuple, list)) and value else value
    return getattr(first, "ndim", 0) > 0


def _plain_at_key(value: object, path: str) -> object:
    """As _plain. In a track's `keys`, a table's row such as [time, x, y, z] also becomes [time, [x, y, z]]."""
    plain = _plain(value, path)
    if not path.endswith(".keys") or not isinstance(plain, list):
        return plain
    return [[row[0], row[1:]] if isinstance(row, list) and len(row) > 2 else row for row in plain]
