"""Running independent tasks on several cores.

The workers are plain subprocesses that read pickles from their own parent, behind a ThreadPoolExecutor.
Unlike multiprocessing's, they do not import the caller's script, need no resource tracker under the
application, can be stopped at once, and end when their parent does.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from typing import Generic, Self, TypeVar

from psalm_tui.control import Control

Task = TypeVar("Task")
Result = TypeVar("Result")

_POLL_SECONDS = 0.03
_WORKER = "import sys; sys.path[:] = sys.argv[1:]; from psalm_tui.synthesis.worker_pool import serve; serve()"


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class WorkerPool(Generic[Task, Result]):
    """The calling thread and up to so many `workers`, which start only when there is a task for them.

    `work` must be a module's own function. The calling thread uses `own_work`, which may report and stop early.
    """

    def __init__(
        self, work: Callable[[Task], Result], own_work: Callable[[Task], Result], workers: int, control: Control
    ) -> None:
        self._work = work
        self._own_work = own_work
        self._control = control
        self._executor = ThreadPoolExecutor(workers) if workers > 0 and sys.executable else None
        self._workers: dict[int, subprocess.Popen[bytes]] = {}
        self._lock = threading.Lock()
        self._is_closed = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        with self._lock:
            self._is_closed = True
        for worker in self._workers.values():
            worker.kill()
        if self._executor:
            self._executor.shutdown(cancel_futures=True)
        for worker in self._workers.values():
            with suppress(OSError), worker:
                pass

    def results(self, tasks: Sequence[Task]) -> Iterator[Result]:
        """Each task's result, in the tasks' order. Once stopped, only those that are ready."""
        futures: dict[int, Future[Result]] = {}
        if self._executor:
            futures = {k: self._executor.submit(self._remotely, task) for k, task in enumerate(tasks) if k}
        ready: dict[int, Result] = {}
        for index in range(len(tasks)):
            while index not in ready:
                future = futures.get(index)
                if future and future.done() and not future.exception():
                    ready[index] = future.result()
                elif self._control.stopped and index:
                    break
                elif not future or future.done():  # a worker that failed leaves its task to us
                    ready[index] = self._own_work(tasks[index])
                elif (spare := next((k for k in futures if futures[k].cancel()), None)) is not None:
                    del futures[spare]
                    ready[spare] = self._own_work(tasks[spare])
                else:
                    wait([future], _POLL_SECONDS)
            if index in ready:
                yield ready.pop(index)

    def _remotely(self, task: Task) -> Result:
        with self._lock:
            if self._is_closed:
                raise OSError("the pool has stopped")
            if (thread := threading.get_ident()) not in self._workers:
                single = {f"{library}_NUM_THREADS": "1" for library in ("OPENBLAS", "OMP", "MKL")}
                self._workers[thread] = subprocess.Popen(
                    [sys.executable, "-c", _WORKER, *sys.path],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.DEVNULL,
                    env=os.environ | single,
                    start_new_session=True,  # Ctrl+C is for the parent to act on
                )
        worker = self._workers[thread]
        assert worker.stdin
        assert worker.stdout
        pickle.dump((self._work, task), worker.stdin)
        worker.stdin.flush()
        result: Result = pickle.load(worker.stdout)
        return result


def serve() -> None:
    """A worker's life: do each task that its parent sends, until the pipe closes."""
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        work, task = pickle.load(sys.stdin.buffer)
        pickle.dump(work(task), sys.stdout.buffer)
        sys.stdout.buffer.flush()
