"""Earshot renders spatial audio: a scene and its sounds go in, and NumPy arrays come out.

    scene = {"version": 2, "sources": [{"name": "talker", "sound": "speech", "position": [2, 0, -1]}]}
    result = earshot.render(scene, sounds={"speech": (samples, 16000)}, stems=True, trace=True)
    result.audio, result.rate, result.stems["talker"], result.trace["azimuth"]

A scene is a dict with the keys of a scene file, or the path of such a file. The samples are those that the `earshot`
command writes, bit for bit. Every function releases the GIL, and may be called from many threads and processes.
"""

from . import _c_api
from ._checking import Verification, check, verify
from ._errors import Error, Finding, SceneWarning
from ._rendering import Renderer, render
from ._responses import Responses, response
from ._result import Result

__all__ = ["Error", "Finding", "Renderer", "Responses", "Result", "SceneWarning", "Verification", "check", "render",
           "response", "verify"]
__version__: str = _c_api.decode(_c_api.library.earshot_version())

# Tracebacks and pickles then name `earshot.Error`, and not a private module.
for _name in __all__:
    globals()[_name].__module__ = __name__
