"""`railml-i18n.toml`, or `[tool.railml-i18n]` in `pyproject.toml`: what the commands do when given no flags."""

import glob
import os
import re
import reprlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Literal

from .diagnostics import RailmlI18nError, did_you_mean, quoted
from .formats.list_settings import parse_description
from .languages import normalize_tag
from .selection import Selector
from .storage import charsets
from .storage.files import from_here, read_bytes
from .storage.ownership import is_own

FILE_NAME = "railml-i18n.toml"
LANGUAGE_SLOT, NAME_SLOT = "{language}", "{name}"
_KEYS_OF_A_FOLDER = ("glossary", "engine", "command", "engine-url", "model", "max-characters", "timeout")
"""These act on the catalogs, and not on a document."""

_USE_SLASHES = "write paths with forward slashes, as data/timetable.xml"
_ESCAPED = f"between double quotes a backslash begins an escape, so {_USE_SLASHES}"
# What TOML makes of \b, \t, \n, \f, \r and \e.
_CONTROL = "[\b\t\n\f\r\x1b]"
# A string in double quotes with an escape that TOML lacks, or that ends in a backslash.
_BAD_ESCAPE = re.compile(r"""(?x) " (?: [^"\\] | \\. )*? \\ (?: [^btnfr"\\uU] | [uU](?![0-9A-Fa-f]{4}) | "[^"]*$ )""")


@dataclass(frozen=True)
class Settings:
    """Everything about one document. The fields are the keys of the file, with underscores for its hyphens."""

    document: str | None = None
    directory: str = "locales"
    output: str | None = None
    schema: str | None = None
    source_language: str | None = None
    languages: tuple[str, ...] = ()
    editions: tuple[str, ...] = ()
    only: tuple[str, ...] = ()
    exclude: tuple[str, ...] = ()
    memory: tuple[str, ...] = ()
    checked: bool = False
    skip_codes: bool = False
    keys: Literal["id", "text"] | None = None
    map_language: Mapping[str, str] = field(default_factory=dict)
    max_length: Mapping[str, int] = field(default_factory=dict)
    glossary: Mapping[str, Mapping[str, tuple[str, ...]]] | str = field(default_factory=dict)
    lists: Mapping[str, Mapping[str, object]] = field(default_factory=dict)
    engine: str | None = None
    command: str | None = None
    engine_url: str | None = None
    model: str | None = None
    max_characters: int | None = None
    timeout: float = 60
    pattern: str | None = None
    """This is no key. It is `document` as `glob` takes it, if that has a wildcard."""

    @property
    def is_there(self) -> bool:
        return os.path.lexists(self.document or "")


@dataclass(frozen=True)
class Configuration:
    """`defaults` are the top-level settings, which each of the `documents` inherits."""

    defaults: Settings = field(default_factory=Settings)
    documents: tuple[Settings, ...] = ()
    file: str | None = None
    is_trusted: bool = True
    """False for another user's file that was found above the working folder. It must not choose what is run."""
    data: bytes = b""
    """The bytes of the file."""

    @property
    def root(self) -> Path:
        return Path(self.file or "").parent

    def found_at(self, path: Path) -> "Configuration":
        """Return the same configuration with the paths that it has if its file is reached by `path`."""
        return replace(_Reader(path, self.data).configuration(), is_trusted=self.is_trusted)


def load_configuration(path: Path | None = None) -> Configuration:
    """Read `path`, else the nearest configuration in the working folder or above it, else none."""
    if path is not None:
        return _Reader(path, read_bytes(path)).configuration()
    return configuration_around(Path.cwd())


def configuration_around(start: Path) -> Configuration:
    """Read the nearest configuration in this folder or above it, else none."""
    for folder in (start, *start.parents):
        if found := configuration_in(folder):
            return replace(load_configuration(found), is_trusted=folder == Path.cwd() or is_own(found))
    return Configuration()


def configuration_in(folder: Path) -> Path | None:
    own, project = (from_here(folder / name) for name in (FILE_NAME, "pyproject.toml"))
    if os.path.isfile(own):  # noqa: PTH113 - unlike Path's, this one takes a closed folder for a no
        return own
    if os.access(project, os.R_OK) and re.search(rb"(?m)^\s*\[*\s*tool\.\W?railml-i18n", read_bytes(project)):
        return project
    return None


class _Reader:
    def __init__(self, path: Path, data: bytes) -> None:
        self.path, self.data = path, data
        codec, mark = charsets.unicode_form(data) or ("utf-8", 0)
        try:
            self.text = data[mark:].decode(codec)
        except UnicodeDecodeError as error:
            line = charsets.line_of(error, codec)
            raise RailmlI18nError("config", "this file is not UTF-8; save it as UTF-8", str(path), line) from error
        self.converters: dict[str, Callable[[Any], object]] = {
            **dict.fromkeys(("document", "directory", "output", "schema"), self.located),
            "source-language": _tag,
            **dict.fromkeys(("checked", "skip-codes"), _switch),
            "keys": _one_of("id", "text"),
            **dict.fromkeys(("languages", "editions"), lambda value: tuple(map(_tag, _list(value)))),
            **dict.fromkeys(("only", "exclude"), lambda value: tuple(map(_selector, _list(value)))),
            "memory": lambda value: tuple(map(self.located, _list(value))),
            "map-language": lambda value: {wrong: _tag(right) for wrong, right in _table(value).items()},
            "max-length": lambda value: {_selector(key): _length(limit) for key, limit in _table(value).items()},
            "glossary": self.glossary,
            "lists": lambda value: {self.located(path): _description(table) for path, table in _table(value).items()},
            "engine": _one_of("deepl", "openai", "command", "none"),
            **dict.fromkeys(("engine-url", "model"), _string),
            "command": self.command,
            **dict.fromkeys(("max-characters", "timeout"), _length),
        }

    def configuration(self) -> Configuration:
        import tomllib

        try:
            table = tomllib.loads(self.text)
        except tomllib.TOMLDecodeError as error:
            line = re.search(r"at line (\d+)", str(error))
            number = int(line[1]) if line else self.text.rstrip().count("\n") + 1
            advice = f"; {_ESCAPED}" if _BAD_ESCAPE.search(self.text.split("\n")[number - 1]) else ""
            raise RailmlI18nError("config", f"not valid TOML: {error}{advice}", str(self.path), number) from error
        except RecursionError as error:
            lines = self.text.split("\n")
            deepest = max(range(len(lines)), key=lambda index: lines[index].count("[") + lines[index].count("{"))
            message = "its lists or tables are nested too deeply to be read; no setting has more than three levels"
            raise RailmlI18nError("config", message, str(self.path), deepest + 1) from error
        except ValueError as error:
            lengths = list(map(len, self.text.split("\n")))
            message = "a number has too many digits to be read"
            raise RailmlI18nError("config", message, str(self.path), lengths.index(max(lengths)) + 1) from error
        if self.path.name == "pyproject.toml" or isinstance(table.get("tool"), dict):
            table = table.get("tool", {}).get("railml-i18n")
            if not isinstance(table, dict):
                raise self.error("tool", "there is no [tool.railml-i18n] table")
        listed = table.pop("documents", [])
        if not isinstance(listed, list) or not all(
            isinstance(listed_table, dict) and listed_table for listed_table in listed
        ):
            raise self.error("documents", 'write each document as [[documents]], with document = "PATH" below it')
        top = self.settings(table, Settings(directory=self.located("locales")))
        defaults = replace(
            top, document=None, pattern=None, output=top.output if NAME_SLOT in (top.output or "") else None
        )
        documents = ([top] if top.document else []) + [self.settings(listed_table, defaults) for listed_table in listed]
        if not all(document.document for document in documents):
            raise self.error("documents", 'each [[documents]] needs document = "PATH"')
        outputs = [own.output for own in documents if own.output and NAME_SLOT not in own.output]
        if len(set(outputs)) < len(outputs):
            raise self.error("documents", f"each document needs its own output, or one with {NAME_SLOT} in it")
        self.check_shared_folders(documents)
        if any(
            document.editions and document.output and LANGUAGE_SLOT not in document.output for document in documents
        ):
            raise self.error("editions", f"editions need an output with {LANGUAGE_SLOT} in it")
        return Configuration(defaults if documents else top, tuple(documents), str(self.path), data=self.data)

    def check_shared_folders(self, documents: list[Settings]) -> None:
        first: dict[str, Settings] = {}
        for own in documents:
            other = first.setdefault(own.directory, own)
            for key in _KEYS_OF_A_FOLDER:
                if getattr(own, name := key.replace("-", "_")) != getattr(other, name):
                    message = f"the documents that share {own.directory} need the same {key}; set it once, at the top"
                    raise self.error(key, message)

    def settings(self, table: dict[str, Any], inherited: Settings) -> Settings:
        values: dict[str, Any] = {}
        for key, value in table.items():
            if key not in self.converters:
                known = [*self.converters, "documents"]
                advice = did_you_mean(key, known) or f"; the keys are {', '.join(known)}"
                raise self.error(key, f"unknown key {quoted(key)}{advice}")
            try:
                values[key.replace("-", "_")] = self.converters[key](value)
            except RailmlI18nError as error:
                raise self.error(key, f"{key}: {error.diagnostic.message}") from error
        for name in {"map_language", "max_length", "glossary", "lists"} & values.keys():
            if not isinstance(values[name], str) and not isinstance(getattr(inherited, name), str):
                values[name] = {**getattr(inherited, name), **values[name]}
        if re.search(r"[*?[]", table.get("document", "")):
            values["pattern"] = os.path.normpath(Path(glob.escape(str(self.path.parent)), table["document"]))
        return replace(inherited, **values)

    def glossary(self, value: object) -> object:
        if isinstance(value, str):
            return self.located(value)
        return {_tag(tag): _terms(terms) for tag, terms in _table(value).items()}

    def command(self, value: object) -> str:
        """Check a command. A command may mean its escapes, but not within the path of a program."""
        command = _string(value)
        for path in re.findall(rf"(?i)[\w:.-]+(?:{_CONTROL}[\w.-]*)+\.(?:exe|bat|cmd|ps1|py|jar)\b", command):
            if path not in self.text.replace("\r\n", "\n"):
                raise RailmlI18nError("config", f"{quoted(path)} is no path: {_ESCAPED}")
        return command

    def located(self, value: object) -> str:
        """Return a path as seen from the working folder. In the file, paths count from the file's own folder."""
        written = _string(value)
        path = os.path.normpath(self.path.parent / written)
        if re.search(_CONTROL, written) and not os.path.lexists(path):
            raise RailmlI18nError("config", f"{quoted(written)} is no path: {_ESCAPED}")
        if "\\" in written and os.sep == "/" and not os.path.lexists(path):
            raise RailmlI18nError("config", f"only Windows takes the backslash in {quoted(written)}; {_USE_SLASHES}")
        return path

    def error(self, key: str, message: str) -> RailmlI18nError:
        place = re.search(rf"""(?m)^[ \t]*(?:\[+[\w.-]*?)?["']?{re.escape(key)}["']?\s*[=\].]""", self.text)
        line = self.text.count("\n", 0, place.start()) + 1 if place else None
        return RailmlI18nError("config", message, str(self.path), line)


def _expected(what: str, value: object) -> RailmlI18nError:
    return RailmlI18nError("config", f"expected {what}, not {reprlib.repr(value)}")


def _string(value: object) -> str:
    if not isinstance(value, str) or not value or "\0" in value:
        raise _expected("a text in quotes", value)
    return value


def _switch(value: object) -> bool:
    if not isinstance(value, bool):
        raise _expected("true or false", value)
    return value


def _one_of(*words: str) -> Callable[[object], object]:
    def convert(value: object) -> object:
        if value not in words:
            raise _expected(" or ".join(map(quoted, words)), value)
        return value

    return convert


def _list(value: object) -> list[object]:
    return value if isinstance(value, list) else [value]


def _table(value: object) -> dict[str, object]:
    if not isinstance(value, dict):
        raise _expected("a table", value)
    return value


def _tag(value: object) -> str:
    return normalize_tag(_string(value))


def _selector(value: object) -> str:
    return Selector(_string(value)).spelling


def _length(value: object) -> int:
    if not isinstance(value, int) or isinstance(value, bool) or value < 1:
        raise _expected("a number, whole and above 0", value)
    return value


def _description(value: object) -> dict[str, object]:
    parse_description(_table(value))  # So that a mistake is reported with its line.
    return _table(value)


def _terms(value: object) -> dict[str, tuple[str, ...]]:
    return {_string(term): tuple(map(_string, _list(words) or [words])) for term, words in _table(value).items()}
