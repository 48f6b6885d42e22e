"""A program that answers each line of UTF-8 with a line. No shell is involved."""

import os
import shlex
import shutil
import subprocess
from collections.abc import Sequence

from ...diagnostics import RailmlI18nError, counted, option, quoted
from .protocol import EngineError, EngineOptions, EngineRefusal, EngineRequest


class Command:
    batch_size = 100
    sends_a_key = False

    def __init__(self, options: EngineOptions) -> None:
        lexer = shlex.shlex(options.command or "", posix=True)
        lexer.whitespace_split, lexer.commenters = True, ""
        if os.name == "nt":
            lexer.escape = ""  # There a backslash belongs to a path.
        try:
            self._words = list(lexer)
        except ValueError as error:
            raise RailmlI18nError("usage", f"the command cannot be read: {error}") from error
        if not self._words:
            message = f"name the program with {option('--command', 'command=')}, such as 'apertium -u eng-spa'"
            raise RailmlI18nError("usage", message)
        if not (program := shutil.which(self._words[0])):
            raise RailmlI18nError("usage", f"there is no program {quoted(self._words[0])}")
        self._timeout = options.timeout
        self.destination = f"the program {self._words[0]}"
        if os.name == "nt":
            self._words[0] = program  # By itself, Windows would look only for an .exe.

    def translate(self, requests: Sequence[EngineRequest], source: str, language: str) -> Sequence[str | None]:
        """Answer each request. The program runs once for each batch, as many write nothing before their input ends."""
        words = [word.replace("{source}", source).replace("{language}", language) for word in self._words]
        lines = "".join(f"{request.text}\n" for request in requests).encode()
        try:
            done = subprocess.run(words, input=lines, capture_output=True, timeout=self._timeout, check=False)
            answer = done.stdout.decode("utf-8-sig").replace("\r\n", "\n")
            answers = answer.removesuffix("\n").split("\n") if answer else []
        except subprocess.TimeoutExpired:
            raise EngineError(f"no answer within {self._timeout:g} seconds") from None
        except OSError as error:
            raise EngineError(f"it cannot be run: {error.strerror}") from error
        except UnicodeDecodeError:
            raise EngineError("its answer is not UTF-8") from None
        if done.returncode:
            last = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
            said = f": {quoted(last, 200)}" if last else ""
            raise EngineRefusal(f"it ended with status {done.returncode}{said}", is_a_failure=True)
        if len(answers) != len(requests):
            raise EngineRefusal(f"it answered {counted(len(requests), 'line')} with {len(answers)}", is_a_failure=True)
        return answers
