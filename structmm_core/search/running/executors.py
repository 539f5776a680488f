"""Where the attempts run: threads, processes or a Dask cluster."""

from __future__ import annotations

import asyncio
import multiprocessing
import os
import signal
import threading
import time
from collections.abc import Iterator
from concurrent.futures import CancelledError, Executor
from contextlib import contextmanager, suppress
from typing import Any

from ...errors import SchemeError

PATIENCE = 10.0  # seconds to wait for a scheduler, or for a worker
RESUME = "the same command resumes"


def cores() -> int:
    """The cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _serve_parent() -> None:
    """Leave Ctrl-C to the parent, and end when it does, however it ends."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


@contextmanager
def processes(workers: int) -> Iterator[Executor]:
    """Worker processes that are stopped at once on leaving."""
    from concurrent.futures import ProcessPoolExecutor  # which a browser cannot import

    others = set(multiprocessing.active_children())
    executor = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), _serve_parent)
    try:
        yield executor
    finally:
        executor.shutdown(wait=False, cancel_futures=True)
        for worker in set(multiprocessing.active_children()) - others:
            worker.terminate()


def _connect(address: str) -> Any:
    """A Dask client. Left to itself, it would wait for ever for a web server's greeting."""
    from distributed import Client, Security
    from distributed.comm import connect

    async def greet() -> None:
        (await connect(address, PATIENCE, **Security().get_connection_args("client"))).abort()

    try:
        asyncio.run(asyncio.wait_for(greet(), PATIENCE + 1))
        return Client(address, timeout=PATIENCE, set_as_default=False)
    except Exception as error:  # the reply of another kind of server can fail in any way
        cause = str(error) or "something else listens there, perhaps the dashboard"
        raise SchemeError(f"no Dask scheduler answers at {address}: {cause}") from None


@contextmanager
def cluster(address: str, stop: threading.Event) -> Iterator[Executor]:
    """The Dask cluster whose scheduler is at this address. It runs a lost job again by itself.

    If it stays without workers, `stop` is set. That and any other failure is a `SchemeError`.
    """
    idle, done = threading.Event(), threading.Event()

    def watch() -> None:
        with suppress(Exception):  # a cluster that closes cancels the jobs, which tells the search
            seen = time.monotonic()
            while time.monotonic() < seen + PATIENCE and not done.wait(PATIENCE / 20):
                seen = time.monotonic() if client.nthreads() else seen
            if not done.is_set():
                idle.set()
                stop.set()

    with _connect(address) as client:
        threading.Thread(target=watch, daemon=True).start()
        try:
            yield client.get_executor(pure=False)
        except Exception as error:
            closed = isinstance(error, CancelledError) or client.status != "running"
            if isinstance(error, SchemeError | OSError) and not closed:
                raise  # a fault of the folder or the arguments
            cause = "has closed" if closed else f"failed ({type(error).__name__}: {error})"
            raise SchemeError(f"the cluster at {address} {cause}; {RESUME}") from None
        finally:
            done.set()
    if idle.is_set():
        raise SchemeError(f"the cluster at {address} has no workers; start some, and {RESUME}")
