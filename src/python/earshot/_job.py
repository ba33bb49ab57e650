"""One piece of work for the library: its options, and the way in which Ctrl-C stops it."""

import os
import threading
from collections.abc import Callable, Collection, Iterable, Mapping
from typing import TypeVar

from ._c_api import Handle, call, encode, library
from ._errors import Error
from ._scene_json import to_json

Outcome = TypeVar("Outcome")

# All calls share the HRTFs and the sound files that any of them has loaded.
_CACHE = Handle(library.earshot_cache_create, library.earshot_cache_destroy)

MIX_OPTIONS = ("solo", "mute", "by", "normalize", "loudness", "true_peak")
"""The options that shape a mix and its stems."""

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
        for name, value in options.items():
            for text in _as_texts(name, value):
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
        # Thread.join cannot take this lock's place: if it is interrupted, Python 3.9 forgets that the thread runs.
        unfinished = threading.Lock()
        unfinished.acquire()

        def work_and_report() -> None:
            try:
                outcomes.append(work())
            except BaseException as failure:  # noqa: BLE001, as the waiting thread raises it again
                failures.append(failure)
            finally:
                unfinished.release()

        thread = threading.Thread(target=work_and_report, name="earshot")
        try:
            has_started = _try_to_start(thread)
            while has_started and not unfinished.acquire(timeout=_SIGNAL_INTERVAL):
                pass
        except BaseException:
            library.earshot_cancellation_request(self._cancellation)
            unfinished.acquire(timeout=_PATIENCE)
            failures.clear()  # the traceback holds the work's arrays
            raise
        if not has_started:
            return work()
        thread.join()
        if failures:
            raise failures.pop()
        return outcomes.pop()


def refuse_options(options: Mapping[str, object], ignored: Collection[str], function: str) -> None:
    """Raises an Error for an option that the library would accept, but not use for this function."""
    for name, value in options.items():
        if name in ignored and value is not None:
            raise Error(f"`{name}` is an option of `render`, and has no effect on `{function}`")


def _try_to_start(thread: threading.Thread) -> bool:
    """False if there can be no more threads, as when the interpreter is shutting down."""
    try:
        thread.start()
    except RuntimeError:
        return False
    return True


def _as_texts(name: str, value: object) -> list[str]:
    """An option's value as on the command line: one text for each time that the option would be given."""
    if value is None:
        return []
    if isinstance(value, (str, os.PathLike)):
        return [os.fsdecode(value)]
    if name == "set" and isinstance(value, Mapping):
        return [f"{path}={to_json(each, str(path))}" for path, each in value.items()]
    if name in ("solo", "mute") and isinstance(value, Iterable):
        return [each if isinstance(each, str) else to_json(each, name) for each in value]
    return [to_json(value, name)]
