"""The folder of a data set's catalogs: the template, and one catalog for each language."""

from collections.abc import Iterable
from pathlib import Path

from ..diagnostics import Diagnostic, RailmlI18nError, quoted
from ..languages import canonical_tag, normalize_tag, tag_warning
from ..model import UNDETERMINED
from ..storage.files import StrPath, os_errors

DEFAULT_DIRECTORY = "locales"


class Folder:
    """`paths` has the catalogs that exist, by canonical tag, however other tools have named them."""

    def __init__(self, directory: StrPath) -> None:
        self.directory = Path(directory)
        self.template = self.directory / "railml.pot"
        self.paths: dict[str, Path] = {}
        self.diagnostics: list[Diagnostic] = []
        with os_errors("read", self.directory):
            for child in sorted(self.directory.iterdir()) if self.directory.exists() else ():
                if child.name.startswith((".", "~")):
                    continue
                if child.suffix.lower() == ".po":
                    self._add(child.stem, child)
                elif domains := sorted(child.glob("LC_MESSAGES/[!.]*.po")):
                    for path in [path for path in domains if path.stem == "railml"] or domains:
                        self._add(child.name, path)
        self.paths = dict(sorted(self.paths.items()))

    def path_for(self, language: str) -> Path:
        return self.paths.get(language) or self.directory / f"{language}.po"

    def choose(self, languages: Iterable[str]) -> dict[str, Path]:
        """The catalogs of these canonical tags, or all. Each must exist."""
        if not self.directory.is_dir():
            message = "there is no such folder of catalogs; run extract first, or name the folder with -d"
            raise RailmlI18nError("no-catalog", message, str(self.directory))
        for language in languages:
            if language not in self.paths:
                message = f"there is no catalog for {quoted(language)}; create it with: extract -l {language}"
                raise RailmlI18nError("no-catalog", message, str(self.path_for(language)))
        return {language: self.paths[language] for language in sorted(languages)} or self.paths

    def require(self, languages: Iterable[str]) -> dict[str, Path]:
        """As `choose`, where having no catalog at all would make a check pass that checked nothing."""
        if not (paths := self.choose(languages)):
            message = "the folder has no catalog; create one with: extract -l TAG"
            raise RailmlI18nError("no-catalog", message, str(self.directory))
        return paths

    def _add(self, name: str, path: Path) -> None:
        language = canonical_tag(name)
        if language is None:
            message = f"not read, because {quoted(name)} is not a language; name catalogs like fr.po or de-CH.po"
            self.diagnostics.append(Diagnostic("warning", "unknown-catalog", message, str(path)))
        elif self.paths.setdefault(language, path) != path:
            message = f"{self.paths[language]} is a catalog for {language} too; keep one of them in this folder"
            raise RailmlI18nError("duplicate-catalog", message, str(path))


def target_languages(spellings: Iterable[str], diagnostics: list[Diagnostic]) -> list[str]:
    """Canonical tags for what the user typed, with a warning for each that looks like a country."""
    lists = [spellings] if isinstance(spellings, str) else spellings
    tags = list(dict.fromkeys(normalize_tag(part) for spelling in lists for part in spelling.split(",")))
    if UNDETERMINED in tags:
        raise RailmlI18nError(
            "bad-tag", '"und" means that a language is not known, so nothing can be translated into it'
        )
    diagnostics += filter(None, map(tag_warning, tags))
    return tags
