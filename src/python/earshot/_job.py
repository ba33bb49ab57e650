"""One piece of work for the library: its options, and the way in which Ctrl-C stops it."""

import difflib
import os
import threading
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TypeVar

import numpy as np

from ._c_api import Handle, call, encode, library
from ._errors import Error
from ._scene_json import to_json
from ._worker import try_to_start

Outcome = TypeVar("Outcome")

# All calls share the HRTFs and the sound files that any of them has loaded.
_CACHE = Handle(library.earshot_cache_create, library.earshot_cache_destroy)

SCENE_OPTIONS = ("rate", "layout", "duration", "resampler", "hrtf", "set", "threads", "simd")
"""The options that every function takes."""
RENDER_OPTIONS = (*SCENE_OPTIONS, "only", "solo", "mute", "by", "normalize", "loudness", "true_peak", "trace_rate")
"""The options of `render`."""

# Seconds between looks for a signal. A signal does not end a wait on Windows, nor if another thread receives it.
_SIGNAL_INTERVAL = 0.05
# Seconds to wait for cancelled work. Most stops at once. A step that does not, such as loading an HRTF, is left to
# end in the background.
_PATIENCE = 0.2


class Job:
    """An EarshotOptions with a cancellation of its own."""

    def __init__(self, options: Mapping[str, object]) -> None:
        """`options` are the command's, with underscores in place of dashes. One that is None is left out."""
        self.options = Handle(library.earshot_options_create, library.earshot_options_destroy)
        self._cancellation = Handle(library.earshot_cancellation_create, library.earshot_cancellation_destroy)
        library.earshot_options_set_cancellation(self.options, self._cancellation)
        library.earshot_options_set_cache(self.options, _CACHE)
        # An option such as `layout` may turn into a `set`, and must then win over the caller's own.
        for given in sorted(options.items(), key=lambda option: option[0] != "set"):
            for name, text in _as_texts(*given):
                call(library.earshot_options_set, self.options, encode(name.replace("_", "-")), encode(text))

    def run(self, work: Callable[[], Outcome]) -> Outcome:
        """Returns what `work` does. If a signal handler raises an exception meanwhile, the work is cancelled.

        Python runs signal handlers only on the main thread, and never during a C call. So the main thread gives the
        work to another thread, and waits.
        """
        if threading.current_thread() is not threading.main_thread():
            return work()
        outcomes: list[Outcome] = []
        failures: list[BaseException] = []
        unfinished = threading.Lock()
        unfinished.acquire()

        def work_and_report() -> None:
            try:
                outcomes.append(work())
            except BaseException as failure:  # noqa: BLE001, as the waiting thread raises it again
                failures.append(failure)

        try:
            has_started = try_to_start(work_and_report, unfinished.release)
            while has_started and not unfinished.acquire(timeout=_SIGNAL_INTERVAL):
                pass
        except BaseException:
            library.earshot_cancellation_request(self._cancellation)
            unfinished.acquire(timeout=_PATIENCE)
            failures.clear()  # the traceback holds the work's arrays
            raise
        if not has_started:
            return work()
        if failures:
            raise failures.pop()
        return outcomes.pop()


def check_names(function: str, options: Mapping[str, object], known: Sequence[str]) -> None:
    """Raises an Error for an option that is not `known`. The library would ignore one that is another function's."""
    for name in options:
        if name not in known:
            close = difflib.get_close_matches(name, known, 1, cutoff=0.75)
            hint = f"did you mean `{close[0]}`?" if close else "the choices are " + ", ".join(f"`{x}`" for x in known)
            raise Error(f"`{function}` has no option `{name}`: {hint}")


def check_flags(**flags: object) -> None:
    """Raises an Error for a value that is not True or False. Text such as "False" or "out/" would count as True."""
    for name, value in flags.items():
        if not isinstance(value, (bool, np.bool_)):
            raise Error(f"{name}: expected True or False, but found {value!r}")


def _as_texts(name: str, value: object) -> list[tuple[str, str]]:
    """An option as on the command line: a name and a text for each time that it would be given."""
    if value is None:
        return []
    if name == "set":
        return [(name, text) for text in _changes(value)]
    if isinstance(value, (str, os.PathLike)):
        return [(name, os.fsdecode(value))]
    if name in ("layout", "duration") and isinstance(value, Mapping):
        return _as_texts("set", {f"output.{name}": value})
    if name in ("solo", "mute") and isinstance(value, Iterable):
        return [(name, each if isinstance(each, str) else to_json(each, name)) for each in value]
    return [(name, to_json(value, name))]


def _changes(changes: object) -> list[str]:
    """The option `set`, as texts of the form PATH=VALUE."""
    if not isinstance(changes, Mapping):
        raise Error("set: expected a dict of paths and values, as in {'sources.car.gain': 0.5}")
    for path in changes:
        if "=" in str(path):
            raise Error(f"set: the path {path!r} cannot hold `=`; reach a source by its index, as in 'sources[0].gain'")
    return [f"{path}={to_json(value, str(path))}" for path, value in changes.items()]
