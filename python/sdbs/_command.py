"""Starts the command, and reads its answer."""

import datetime
import json
import math
import os
import shutil
import signal
import subprocess
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

FilePath = str | os.PathLike[str]

_BAD_INPUT = 2
_INTERRUPTED = 130
_SECONDS_TO_STOP = 30


class SdbsError(RuntimeError):
    """The command could not be run, or gave no answer."""


class InputError(SdbsError, ValueError):
    """The command refused its input. The message names each field at fault."""


class SdbsWarning(UserWarning):
    """What the command says to doubt about an answer."""


def warn(messages: Iterable[str]) -> None:
    """Blames the line that called the package, once for each distinct message."""
    for message in dict.fromkeys(messages):
        warnings.warn(message, SdbsWarning, stacklevel=3)


def plain(value: Any) -> Any:
    """The value in JSON's types. NumPy and pandas give lists, and NaN is a gap."""
    if isinstance(value, Mapping):
        return {key: plain(item) for key, item in value.items()}
    if isinstance(value, datetime.date):
        return value.isoformat()[:10]
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if hasattr(value, "to_numpy"):
        return plain(value.to_numpy())
    if hasattr(value, "tolist"):
        is_date = getattr(getattr(value, "dtype", None), "kind", None) == "M"
        return plain((value.astype("datetime64[D]") if is_date else value).tolist())
    if isinstance(value, list | tuple | range):
        return [plain(item) for item in value]
    return None if isinstance(value, float) and math.isnan(value) else value


def flags(options: Mapping[str, Any]) -> list[str]:
    """`error_bar=True` is `--error-bar`, and `spots=[1, 2]` is `--spots=1,2`."""
    words = []
    for name, value in plain(options).items():
        flag = "--" + name.replace("_", "-")
        if value is True:
            words.append(flag)
        elif value is not None and value is not False:
            text = ",".join(map(str, value)) if isinstance(value, list) else value
            words.append(f"{flag}={text}")
    return words


def absolute(path: FilePath | None) -> Path | None:
    """So that a run still finds its database after the working folder has changed."""
    return None if path is None else Path(path).expanduser().absolute()


def _program() -> str:
    name = os.environ.get("SDBS_COMMAND", "sdbs")
    found = shutil.which(name)
    if found is None:
        raise SdbsError(
            f"The command {name} was not found. Install SDBS Workbench with npm, "
            "or set SDBS_COMMAND to the command's path."
        )
    return found


def _stop(process: "subprocess.Popen[str]") -> None:
    """Lets the command save its checkpoints, so that the run can be resumed."""
    try:
        # From a terminal it has had the signal already, and a second would end it at once.
        process.communicate(timeout=1)
    except subprocess.TimeoutExpired:
        process.send_signal(signal.SIGTERM if os.name == "nt" else signal.SIGINT)
        try:
            process.communicate(timeout=_SECONDS_TO_STOP)
        except subprocess.TimeoutExpired:
            process.kill()


def ask(*words: str, given: Any = None) -> tuple[Any, list[str]]:
    """The JSON that `sdbs WORDS --json` prints, and its warnings. `given` is its input."""
    text = "" if given is None else json.dumps(plain(given), allow_nan=False)
    pipe = subprocess.PIPE
    with subprocess.Popen(
        [_program(), *words, "--json"], stdin=pipe, stdout=pipe, stderr=pipe, encoding="utf-8"
    ) as process:
        try:
            answer, log = process.communicate(text)
        except KeyboardInterrupt:
            _stop(process)
            raise
    if process.returncode == _INTERRUPTED:
        raise KeyboardInterrupt
    cause = log.partition("error: ")[2].strip() or log.strip()
    if process.returncode == _BAD_INPUT:
        raise InputError(cause)
    try:
        # A run with a failed task still prints its other results.
        parsed = json.loads(answer)
    except json.JSONDecodeError:
        raise SdbsError(cause or f"sdbs ended with status {process.returncode}.") from None
    lines = log.splitlines()
    return parsed, [it.removeprefix("warning: ") for it in lines if it.startswith("warning: ")]
