"""A pool of spawned processes in which a worker's death costs only the task it was running."""

import multiprocessing
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from multiprocessing.connection import Connection, wait
from queue import LifoQueue
from typing import Any, ParamSpec, TypeVar

from engine.errors import InputError

Parameters = ParamSpec("Parameters")
Result = TypeVar("Result")


class WorkerDiedError(InputError):
    pass


def core_count() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def loaded_modules() -> set[str]:
    """For asking a worker what it has imported."""
    return set(sys.modules)


class ProcessPool(Executor):
    """Workers start when first needed.

    ProcessPoolExecutor will not do: one death fails every task in it, and a running task cannot be stopped on quit.
    """

    def __init__(self, workers: int | None = None) -> None:
        self.size = workers or core_count()
        self._workers = [_Worker() for _ in range(self.size)]
        # Last in, first out: a lone task goes to a worker that is already warm.
        self._idle: LifoQueue[_Worker] = LifoQueue()
        for worker in self._workers:
            self._idle.put(worker)
        self._threads = ThreadPoolExecutor(self.size, "pool")

    def submit(
        self, function: Callable[Parameters, Result], /, *arguments: Parameters.args, **keywords: Parameters.kwargs
    ) -> Future[Result]:
        return self._threads.submit(self._call, (function, arguments, keywords))

    def _call(self, task: object) -> Any:
        worker = self._idle.get()
        try:
            return worker.call(task)
        finally:
            self._idle.put(worker)

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = True) -> None:
        """Stops at once, whatever is running."""
        self._threads.shutdown(wait=False, cancel_futures=True)
        for worker in self._workers:
            worker.stop()
        self._threads.shutdown(wait=wait)


class _Worker:
    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._running: tuple[Any, Connection] | None = None
        self._stopped = False

    def call(self, task: object) -> Any:
        with self._lock:
            if self._stopped:
                raise WorkerDiedError("The program is closing.")
            if self._running is None or not self._running[0].is_alive():
                self._running = _start()
            process, connection = self._running
        try:
            _send(connection, task)
            succeeded, value = _receive(connection)
        except (EOFError, OSError):
            with self._lock:
                process.kill()
                process.join()
            raise WorkerDiedError(
                f"A worker process ended unexpectedly (exit code {process.exitcode}), perhaps for lack of memory."
            ) from None
        if not succeeded:
            raise value
        return value

    def stop(self) -> None:
        with self._lock:
            self._stopped = True
            if self._running:
                self._running[0].kill()
                self._running[0].join()


def _start() -> tuple[Any, Connection]:
    # The pool is the parallelism; threads inside each worker would only compete.
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(name, "1")
    context = multiprocessing.get_context("spawn")  # Qt does not survive fork
    ours, theirs = context.Pipe()
    process = context.Process(target=_serve, args=(theirs,), daemon=True)
    process.start()
    theirs.close()
    return process, ours


def _send(connection: Connection, message: object) -> None:
    """Arrays travel outside the pickle, because copying them into it would hold the interpreter lock."""
    buffers: list[pickle.PickleBuffer] = []
    connection.send((pickle.dumps(message, 5, buffer_callback=buffers.append), len(buffers)))
    for buffer in buffers:
        connection.send_bytes(buffer.raw() if buffer.raw().nbytes else b"")


def _receive(connection: Connection) -> Any:
    pickled, count = connection.recv()
    return pickle.loads(pickled, buffers=[bytearray(connection.recv_bytes()) for _ in range(count)])


def _serve(connection: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    while True:
        try:
            function, arguments, keywords = _receive(connection)
        except EOFError:
            return
        try:
            _send(connection, (True, function(*arguments, **keywords)))
        except Exception as error:
            _send(connection, (False, error))


def _end_with_parent() -> None:
    parent = multiprocessing.parent_process()
    assert parent is not None
    wait([parent.sentinel])
    os._exit(1)
