"""Translate railML documents through gettext PO catalogs.

    import railml_i18n

    railml_i18n.extract("timetable.xml", "locales", languages=["fr", "it"])
    railml_i18n.merge("timetable.xml", "locales", output="timetable.i18n.xml")

The names here are the whole public API; docs/api.md describes them. Every module below is private.
"""

import importlib
from typing import TYPE_CHECKING

from .diagnostics import Diagnostic, RailmlI18nError

if TYPE_CHECKING:
    from .languages.names import Language, describe_tag, normalize_tag
    from .operations.accept import AcceptResult, accept
    from .operations.check.run import CheckResult, check
    from .operations.diff import DiffResult, diff
    from .operations.export import ExportResult, export_catalog
    from .operations.extract.run import ExtractResult, extract
    from .operations.importing.run import ImportResult, import_translations
    from .operations.merge.run import MergeResult, merge
    from .operations.normalize import NormalizeResult, normalize
    from .operations.report import ReportResult, report
    from .operations.status import StatusResult, status
    from .operations.suggest.run import SuggestResult, suggest

__all__ = [
    "AcceptResult",
    "CheckResult",
    "Diagnostic",
    "DiffResult",
    "ExportResult",
    "ExtractResult",
    "ImportResult",
    "Language",
    "MergeResult",
    "NormalizeResult",
    "RailmlI18nError",
    "ReportResult",
    "StatusResult",
    "SuggestResult",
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
    "operations.accept": ("AcceptResult", "accept"),
    "operations.check.run": ("CheckResult", "check"),
    "operations.diff": ("DiffResult", "diff"),
    "operations.export": ("ExportResult", "export_catalog"),
    "operations.importing.run": ("ImportResult", "import_translations"),
    "operations.extract.run": ("ExtractResult", "extract"),
    "operations.merge.run": ("MergeResult", "merge"),
    "operations.normalize": ("NormalizeResult", "normalize"),
    "operations.report": ("ReportResult", "report"),
    "operations.status": ("StatusResult", "status"),
    "operations.suggest.run": ("SuggestResult", "suggest"),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for module, names in _HOMES.items():
            if name in names:
                return getattr(importlib.import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __all__
