"""Translate railML documents through gettext PO catalogs.

    import railml_i18n

    project = railml_i18n.Project.load("railml-i18n.toml")
    project.extract(xml_bytes)
    localized = project.merge(xml_bytes).data

The names here are the whole public API; docs/api.md describes them. Every module below is private.
"""

import importlib
from typing import TYPE_CHECKING

from .diagnostics import Diagnostic, RailmlI18nError

if TYPE_CHECKING:
    from .catalogs.queries.coverage import Coverage
    from .languages.names import Language, describe_tag, normalize_tag
    from .operations.accept import AcceptResult
    from .operations.check.run import CheckResult
    from .operations.diff.changes import TextChange
    from .operations.diff.run import DiffResult
    from .operations.displays.correct import CorrectedCatalog, CorrectResult
    from .operations.displays.show import ShownText, ShowResult
    from .operations.export import ExportResult
    from .operations.extract.folder_update import ExtractedCatalog
    from .operations.extract.run import ExtractResult
    from .operations.importing.run import ImportResult
    from .operations.merge.run import MergedEdition, MergedLanguage, MergeResult
    from .operations.normalize import NormalizeResult
    from .operations.report import ReportResult
    from .operations.status import StatusResult
    from .operations.suggest.run import SuggestedLanguage, SuggestResult
    from .project.functions import (
        accept,
        check,
        correct,
        diff,
        export_catalog,
        extract,
        import_translations,
        merge,
        normalize,
        reject,
        report,
        status,
        suggest,
    )
    from .project.project import Project

__all__ = [
    "AcceptResult",
    "CheckResult",
    "CorrectResult",
    "CorrectedCatalog",
    "Coverage",
    "Diagnostic",
    "DiffResult",
    "ExportResult",
    "ExtractResult",
    "ExtractedCatalog",
    "ImportResult",
    "Language",
    "MergeResult",
    "MergedEdition",
    "MergedLanguage",
    "NormalizeResult",
    "Project",
    "RailmlI18nError",
    "ReportResult",
    "ShowResult",
    "ShownText",
    "StatusResult",
    "SuggestResult",
    "SuggestedLanguage",
    "TextChange",
    "accept",
    "check",
    "correct",
    "describe_tag",
    "diff",
    "export_catalog",
    "extract",
    "import_translations",
    "merge",
    "normalize",
    "normalize_tag",
    "reject",
    "report",
    "status",
    "suggest",
]

# Each command starts faster for importing only its own operation.
_HOMES = {
    "languages.names": ("Language", "describe_tag", "normalize_tag"),
    "catalogs.queries.coverage": ("Coverage",),
    "operations.accept": ("AcceptResult",),
    "operations.check.run": ("CheckResult",),
    "operations.diff.changes": ("TextChange",),
    "operations.diff.run": ("DiffResult",),
    "operations.displays.correct": ("CorrectedCatalog", "CorrectResult"),
    "operations.displays.show": ("ShownText", "ShowResult"),
    "operations.export": ("ExportResult",),
    "operations.extract.folder_update": ("ExtractedCatalog",),
    "operations.extract.run": ("ExtractResult",),
    "operations.importing.run": ("ImportResult",),
    "operations.merge.run": ("MergedEdition", "MergedLanguage", "MergeResult"),
    "operations.normalize": ("NormalizeResult",),
    "operations.report": ("ReportResult",),
    "operations.status": ("StatusResult",),
    "operations.suggest.run": ("SuggestedLanguage", "SuggestResult"),
    "project.functions": (
        "accept",
        "check",
        "correct",
        "diff",
        "export_catalog",
        "extract",
        "import_translations",
        "merge",
        "normalize",
        "reject",
        "report",
        "status",
        "suggest",
    ),
    "project.project": ("Project",),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(importlib.import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
