"""The folder of a data set's catalogs: the template, and one catalog for each language."""

from collections.abc import Iterable
from pathlib import Path

from ..diagnostics import Diagnostic, RailmlI18nError, Severity, option, quoted
from ..languages import canonical_tag, normalize_tag, tag_warning
from ..languages.fit import Fit, fit
from ..model import UNDETERMINED
from ..storage.files import StrPath, os_errors

DEFAULT_DIRECTORY = "locales"
_IN_A_LANGUAGE_FOLDER = "railml.po"


class Folder:
    """`paths` has the catalogs that exist, by canonical tag, however other tools have named them."""

    def __init__(self, directory: StrPath) -> None:
        self.directory = Path(directory)
        self.template = self.directory / "railml.pot"
        self.paths: dict[str, Path] = {}
        self.diagnostics: list[Diagnostic] = []
        with os_errors("read", self.directory):
            children = sorted(self.directory.iterdir()) if self.directory.exists() else []
            for child in children:
                if child.name.startswith((".", "~")):
                    continue
                if child.suffix.lower() == ".po":
                    self._add(child.stem, child)
                elif domains := sorted(child.glob("LC_MESSAGES/[!.]*.po")):
                    for path in [path for path in domains if path.stem == "railml"] or domains:
                        self._add(child.name, path)
                elif (child / _IN_A_LANGUAGE_FOLDER).is_file():
                    self._add(child.name, child / _IN_A_LANGUAGE_FOLDER)
        self.paths = dict(sorted(self.paths.items()))
        for language, path in self.paths.items():
            self.diagnostics += self._twins("note", language, path, {Fit.HOME})

    @classmethod
    def around(cls, catalog: Path) -> "Folder":
        """Return the folder that a catalog belongs to."""
        return cls(cls.directory_of(catalog))

    @staticmethod
    def directory_of(catalog: Path) -> Path:
        return _named_part(catalog).parent

    def warn_of_twins(self, language: str) -> list[Diagnostic]:
        """Name the catalogs that a platform may have meant for a language, before one is created for it."""
        if language in self.paths:
            return []
        return self._twins("warning", language, self.path_for(language), {Fit.HOME, Fit.REGIONAL})

    def _twins(self, severity: Severity, language: str, path: Path, fits: set[Fit]) -> list[Diagnostic]:
        found = []
        for other, other_path in self.paths.items():
            if fit(other, language) in fits:
                message = (
                    f"{other_path} is a catalog for {other}, and this one is for {language}. If both mean the same "
                    "language, keep only the one that your translators work in"
                )
                found.append(Diagnostic(severity, "twin-catalog", message, str(path)))
        return found

    def path_for(self, language: str) -> Path:
        return self.paths.get(language) or self.directory / f"{language}.po"

    def choose(self, languages: Iterable[str]) -> dict[str, Path]:
        """Return the catalogs of these canonical tags, or all. Each must exist."""
        if not self.directory.is_dir():
            message = (
                f"there is no such folder of catalogs; run extract first, or name it with {option('-d', 'directory=')}"
            )
            raise RailmlI18nError("no-catalog", message, str(self.directory))
        for language in languages:
            if language not in self.paths:
                message = f"there is no catalog for {quoted(language)}; {how_to_create(language)}"
                raise RailmlI18nError("no-catalog", message, str(self.path_for(language)))
        return {language: self.paths[language] for language in sorted(languages)} or self.paths

    def require(self, languages: Iterable[str]) -> dict[str, Path]:
        """Do as `choose` does, but refuse a folder without catalogs, in which any check would pass."""
        if not (paths := self.choose(languages)):
            message = f"the folder has no catalog; {how_to_create('TAG')}"
            raise RailmlI18nError("no-catalog", message, str(self.directory))
        return paths

    def _add(self, name: str, path: Path) -> None:
        language = canonical_tag(name)
        if language is None:
            message = (
                f"this file is not read, because {quoted(name)} is not a language; name catalogs like fr.po or de-CH.po"
            )
            self.diagnostics.append(Diagnostic("warning", "unknown-catalog", message, str(path)))
        elif self.paths.setdefault(language, path) != path:
            message = f"{self.paths[language]} is a catalog for {language} too; keep one of them in this folder"
            raise RailmlI18nError("duplicate-catalog", message, str(path))


def choice_among(directories: Iterable[StrPath]) -> str:
    """Return the options that would choose one of these folders, for a message."""
    return " or ".join(option(f"-d {name}", f'directory="{name}"') for name in dict.fromkeys(directories))


def how_to_create(language: str) -> str:
    return "create one with: " + option(f"extract -l {language}", f'extract(languages=["{language}"])')


def language_in_name(catalog: Path) -> str | None:
    """Return the language that the path of a catalog names."""
    named = _named_part(catalog)
    return canonical_tag(named.stem if named == catalog else named.name)


def _named_part(catalog: Path) -> Path:
    """Return the file or folder that is named for the language: `fr.po`, or `fr` in `fr/railml.po`."""
    if catalog.parent.name == "LC_MESSAGES":
        return catalog.parent.parent
    return catalog.parent if catalog.name == _IN_A_LANGUAGE_FOLDER else catalog


def target_languages(spellings: Iterable[str], diagnostics: list[Diagnostic]) -> list[str]:
    """Return canonical tags for what the user typed, with a warning for each that looks like a country."""
    lists = [spellings] if isinstance(spellings, str) else spellings
    tags = list(dict.fromkeys(normalize_tag(part) for spelling in lists for part in spelling.split(",")))
    if UNDETERMINED in tags:
        raise RailmlI18nError(
            "bad-tag", '"und" means that a language is not known, so nothing can be translated into it'
        )
    diagnostics += filter(None, map(tag_warning, tags))
    return tags


def how_to_adopt(*directories: object) -> str:
    flags = " ".join(f"--adopt {directory}" for directory in directories)
    return option(f"extract {flags}", f"Project.extract(adopt={list(map(str, directories))})")
