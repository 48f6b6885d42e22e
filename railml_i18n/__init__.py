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
    from .operations.diff import DiffResult, TextChange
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
        diff,
        export_catalog,
        extract,
        import_translations,
        merge,
        normalize,
        report,
        status,
        suggest,
    )
    from .project.project import Project

__all__ = [
    "AcceptResult",
    "CheckResult",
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
    "StatusResult",
    "SuggestResult",
    "SuggestedLanguage",
    "TextChange",
    "accept",
    "check",
    "describe_tag",
    "diff",
    "export_catalog",
    "extract",
    "import_translations",
    "merge",
    "normalize",
    "normalize_tag",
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
    "operations.diff": ("DiffResult", "TextChange"),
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
        "diff",
        "export_catalog",
        "extract",
        "import_translations",
        "merge",
        "normalize",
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
