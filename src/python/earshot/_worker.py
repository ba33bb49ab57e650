"""The threads that work for the main thread, which must stay free to handle signals.

A new thread for each call would cost as much as a short render. So a worker waits a moment for the next call before it
ends. A fork ends it at once, as Python warns when a process with threads forks.
"""

import contextlib
import os
import queue
import threading
import time
from collections.abc import Callable
from typing import Optional

Task = Callable[[], None]

# Seconds for which an idle worker waits. The interpreter's exit can take that much longer.
_LINGER = 0.05


class _Worker:
    """A thread that runs tasks until it is given None, or has waited too long for the next."""

    def __init__(self) -> None:
        self.tasks: queue.SimpleQueue[Optional[tuple[Task, Task]]] = queue.SimpleQueue()
        self.thread = threading.Thread(target=self._serve, name="earshot")

    def _serve(self) -> None:
        while given := self._next():
            task, on_end = given
            task()
            del given, task  # they hold the caller's arrays
            _idle.append(self)
            on_end()

    def _next(self) -> Optional[tuple[Task, Task]]:
        with contextlib.suppress(queue.Empty):
            return self.tasks.get(timeout=_LINGER)
        with _lock:
            if not self.tasks.empty():
                return self.tasks.get()
            with contextlib.suppress(ValueError):  # Ctrl-C came after this worker was taken, and before its task
                _idle.remove(self)
        return None


_idle: list[_Worker] = []
# Keeps a worker from ending while it is given a task. A signal handler may call the package while this is held.
_lock = threading.RLock()


def try_to_start(task: Task, on_end: Task) -> bool:
    """Has a worker call `task`, which must not raise, and then `on_end`, once that worker is free again.

    Returns False if there can be no more threads, as when the interpreter is shutting down.
    """
    with _lock:
        if _idle:
            _idle.pop().tasks.put((task, on_end))
            return True
    worker = _Worker()
    worker.tasks.put((task, on_end))
    try:
        worker.thread.start()
    except RuntimeError:
        return False
    return True


def _end_idle_workers() -> None:
    with _lock:
        ending = [_idle.pop() for _ in range(len(_idle))]
    for worker in ending:
        worker.tasks.put(None)
        worker.thread.join()
        # In Python 3.12, the system can still count a thread that has been joined. Only Linux tells when it has gone.
        for _ in range(100):
            time.sleep(0.001)
            if not os.path.exists(f"/proc/self/task/{worker.thread.native_id}"):
                break


def _forget_workers() -> None:
    """A child has none of its parent's threads, one of which may have held the lock."""
    global _lock
    _lock = threading.RLock()
    _idle.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=_end_idle_workers, after_in_child=_forget_workers)
