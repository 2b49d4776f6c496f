"""What the terminal shows while JupyterLab runs: the address, the answers to Ctrl-C, and why it failed."""

import os
import re
import signal
import sys
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from typing import TextIO

from jupyter_core.paths import jupyter_runtime_dir, secure_write
from jupyter_server import serverapp
from jupyter_server.utils import check_pid

from slrteach.errors import DataError

# On Windows the server may notice a press five seconds late.
SECOND_PRESS_SECONDS = 12
# Lines of the log that the student must see.
IGNORED_OPTION = r"(Unrecognized alias.*|Config option .* not recognized.*)"
FATAL = r"(?:^\[C .*?\] (?:ERROR: )?|: error: )(.+)"


class ServerApp(serverapp.ServerApp):
    """Jupyter's server, which says a few plain lines to `terminal`. It keeps the name, since settings go by that."""

    terminal: TextIO
    log_path: Path | None

    def init_signal(self) -> None:
        super().init_signal()
        # Jupyter's own answer to Ctrl-C would go to the log, and on Windows it stops at the first press.
        from_keyboard = sys.platform == "win32" or os.isatty(0)
        stop_at_ctrl_c(lambda: self.stop(from_signal=True), self.terminal, twice=from_keyboard and not self.answer_yes)

    def start(self) -> None:
        self.io_loop.add_callback(self.announce)  # By then it has its port.
        # Browsers and kernels write to stdout too. Any sooner, this would hide what --version prints.
        with _diverted(1, sys.stderr) if self.log_path else nullcontext(), redirect_stdout(sys.stderr):
            super().start()
        print("JupyterLab has stopped.", file=self.terminal)

    def announce(self) -> None:
        lines = []
        if self.log_path:
            lines += [f"JupyterLab warns: {line}" for line in _found_in(self.log_path, IGNORED_OPTION)]
            lines += [f"JupyterLab's log is {self.log_path}"]
        lines += [
            "\nJupyterLab is running. Leave this window open; to stop, press Ctrl-C here twice.",
            "If no browser opens, paste this address into one:",
            f"\n    {self.public_url if self.ip == 'localhost' else self.display_url}\n",
        ]
        print("\n".join(lines), file=self.terminal, flush=True)


@contextmanager
def server_class(*, keep_log: bool) -> Iterator[type[ServerApp]]:
    """The server to run inside this block. Without `keep_log`, its log goes to the terminal as usual."""
    with (
        os.fdopen(os.dup(1), "w", encoding=sys.stdout.encoding, errors=sys.stdout.errors) as ServerApp.terminal,
        _logging_to_a_file() if keep_log else nullcontext() as ServerApp.log_path,
    ):
        yield ServerApp


def stop_at_ctrl_c(stop: Callable[[], None], terminal: TextIO, *, twice: bool) -> None:
    """A student who presses Ctrl-C to copy the address must not stop the server."""
    last_press = float("-inf")

    def on_press(*_: object) -> None:
        nonlocal last_press
        # Not print, which fails if the press came in the middle of another message.
        if twice and time.monotonic() - last_press > SECOND_PRESS_SECONDS:
            last_press = time.monotonic()
            os.write(terminal.fileno(), b"\nJupyterLab is still running. To stop it, press Ctrl-C again now.\n")
        else:
            signal.signal(signal.SIGINT, signal.default_int_handler)  # In case it stalls on its way out.
            os.write(terminal.fileno(), b"\nStopping JupyterLab.\n")
            stop()

    signal.signal(signal.SIGINT, on_press)


@contextmanager
def _logging_to_a_file() -> Iterator[Path]:
    """The log holds the token, so it is kept where and as Jupyter keeps that: for this user's eyes only."""
    folder = Path(jupyter_runtime_dir())
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    for earlier in folder.glob("slrteach-*.log"):
        process = earlier.stem.removeprefix("slrteach-")
        if process.isdecimal() and not check_pid(int(process)):
            with suppress(OSError):
                earlier.unlink()
    path = folder / f"slrteach-{os.getpid()}.log"
    with secure_write(str(path)) as created:
        # Never closed, since Jupyter logs until Python exits.
        log = os.fdopen(os.dup(created.fileno()), "w", buffering=1, encoding="utf-8", errors="backslashreplace")
    with _diverted(2, log), redirect_stderr(log):
        try:
            yield path
        except (Exception, SystemExit) as error:
            if not isinstance(error, SystemExit):
                traceback.print_exc()
                reason = f"{type(error).__name__}: {error}"
            elif error.code:
                reason = " ".join(_found_in(path, FATAL)[-1:]) or str(error.code)
            else:
                raise
            raise DataError(f"JupyterLab could not run: {reason.rstrip('.')}. Its log is {path}") from None


@contextmanager
def _diverted(descriptor: int, file: TextIO) -> Iterator[None]:
    """Unlike a change to sys.stdout or sys.stderr, this also holds for the programs that we start."""
    usual = os.dup(descriptor)
    os.dup2(file.fileno(), descriptor)
    try:
        yield
    finally:
        os.dup2(usual, descriptor)
        os.close(usual)


def _found_in(log: Path, pattern: str) -> list[str]:
    text = log.read_text(encoding="utf-8", errors="replace")
    return list(dict.fromkeys(re.findall(pattern, text, re.MULTILINE)))
