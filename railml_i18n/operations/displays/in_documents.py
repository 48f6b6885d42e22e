"""What only the documents know of a text: the key with its element's id, and their own translations."""

from collections.abc import Sequence
from typing import NamedTuple

from ...catalogs.sharing.keys import as_shared
from ...model import Key
from ..merge.forecast import Forecast, with_documents_if_readable
from ..shared.options import FolderOptions


class InDocument(NamedTuple):
    key: Key
    shared_key: Key
    translation: str | None


def texts_in_documents(folders: Sequence[FolderOptions], key: str, language: str) -> set[InDocument]:
    """Return the texts that have this key, or a translation in this language."""

    def in_folder(options: FolderOptions) -> set[InDocument]:
        return {
            InDocument(text.key, as_shared(document.blank_for(text)).key, text.translations.get(language))
            for document in (Forecast(options) if options.documents else ())
            for text in document.texts
            if text.key == key or language in text.translations
        }

    return {found for options in folders for found in with_documents_if_readable(options, in_folder, [])}
