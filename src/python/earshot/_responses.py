"""Gives the impulse response from each source's place to the listener."""

import numbers
from typing import Optional

import numpy as np

from ._c_api import Handle, copy_of, findings_text, library
from ._errors import Error, warn
from ._job import Job
from ._result import Audio
from ._scene import LoadedScene, Scene
from ._sounds import Sounds


def response(scene: Scene, sounds: Optional[Sounds] = None, *, at: float = 0.0, **options: object) -> dict[str, Audio]:
    """Gives each source's impulse response by the source's name, as `earshot response` does.

    A response is float32 frames by channels, in the scene's layout and at its rate. Frame 0 is the time of emission,
    and the response lasts as long as it rings.

    Args:
        scene: As for `render`, and so are `sounds` and the options.
        at: The time in seconds. Everything stands still where it is then.

    Raises:
        Error: If the scene, a sound, an option or the time is faulty.
    """
    if not isinstance(at, numbers.Real):
        raise Error(f"at: expected a time in seconds, but found {at!r}")
    job = Job(options)

    def work() -> tuple[dict[str, Audio], str]:
        loaded = LoadedScene(scene, sounds, job)
        responses, warnings = {}, loaded.warnings()
        for index, name in enumerate(loaded.source_names()):
            made = Handle(library.earshot_response_create, library.earshot_response_destroy, loaded.handle, index,
                          float(at), job.options)
            shape = (library.earshot_response_frames(made), loaded.channels)
            responses[name] = copy_of(library.earshot_response_samples(made), shape, np.float32)
            warnings += loaded.placed_text(findings_text(library.earshot_response_findings(made)))
        return responses, warnings

    found, lines = job.run(work)
    warn(lines)
    return found
