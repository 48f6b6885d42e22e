"""What `merge --checked` does: it holds back the translations that fail a check."""

from ...catalogs.approval.acceptances import Acceptances
from ...catalogs.catalog import Entry
from ...catalogs.queries.lookup import Lookup
from ...checks.finding import CheckSettings
from ...checks.run import reasons_to_hold_back
from ...diagnostics import Diagnostic
from ...model import Text


def without_errors(lookup: Lookup, settings: CheckSettings) -> Lookup:
    """Take the failing translations out of a lookup's approved ones, and say why."""
    catalog = lookup.catalog
    texts: dict[Entry, list[Text]] = {}
    for text, entry in lookup.entry_of.items():
        texts.setdefault(entry, []).append(text)
    for entry, finding in reasons_to_hold_back(texts, Acceptances(catalog.entries), settings):
        message = f"the translation is held back, because {finding.message}; correct it, or accept the finding"
        catalog.diagnostics.append(Diagnostic("warning", finding.code, message, catalog.file, entry.line, entry.key))
        for text in texts[entry]:
            if (translation := lookup.approved.pop(text, None)) is not None:
                lookup.failed += 1
                if text.translations.get(catalog.language) == translation:
                    lookup.unapproved_in_document[text] = True
    return lookup
