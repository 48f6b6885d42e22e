"""Updating a folder that serves one document, with id keys or text keys."""

from collections.abc import Sequence
from pathlib import Path

from ...catalogs.catalog import Catalog, Entry
from ...catalogs.memory import Memory
from ...catalogs.notes import notes_for, users_in
from ...catalogs.update.keys import Keying, Keys
from ...catalogs.update.run import Update, chosen_entries, update
from ...diagnostics import Diagnostic, counted
from ...model import Context, Key, Text
from ...po import header
from ...po.folder import Folder
from ...po.reader import live_texts_in, remembered_choices
from ...storage.files import changed_meanwhile, read_bytes
from ..shared.options import FolderOptions
from ..shared.reading import DocumentReader
from ..shared.update_messages import diagnostics_of, overruled_in_document
from .folder_update import FolderUpdate, TextCounts


class OwnFolderUpdate(FolderUpdate):
    def __init__(self, options: FolderOptions, reader: DocumentReader, is_check: bool) -> None:
        super().__init__(is_check)
        self._options = options
        self._document, self._texts = self._read(reader, options)
        self.source_language = self._document.main_language

    def prepare(self, folder: Folder) -> None:
        remembered = remembered_choices(folder).keys
        if remembered == "shared":
            raise changed_meanwhile(folder.template)
        keys: Keys = self._options.keys or remembered
        self.folder, self.choices = folder, header.Choices(keys, self._document.options.source)
        if self._is_check:
            self._texts = _without_first_speech(self._texts, folder.template, self.diagnostics)
        self.counts = TextCounts.of(self._document, self._texts)
        has_notices = keys == "text" and any(text.is_content for text in self._texts)
        earlier_users = {entry.key: users_in(entry.notes) for entry in live_texts_in(folder)} if has_notices else {}
        self._keying = Keying(self._texts, keys, self._blank, earlier_users)
        self.entries = [entry for entry, text in self._keying.template.items() if text.is_translatable]
        self.left_out = [entry for entry, text in self._keying.template.items() if not text.is_translatable]

    def _blank(self, key: Key, text: Text, context: Context) -> Entry:
        return Entry(key, text.source, notes_for(context, self._options.limits.of(context.kind, key)))

    def use_of(self, entry: Entry) -> tuple[Text, str]:
        return self._keying.template[entry], self._document.name

    def _update_entries(self, catalog: Catalog, memory: Memory) -> Update:
        language, keying, name = catalog.language, self._keying, self._document.name
        old = keying.unfolded(catalog.entries, language)
        blanks = keying.wanted(old, language)
        wanted = [entry for entry, text in blanks.items() if text.context.language != language]
        left_out = {entry: text.is_code for entry, text in blanks.items() if not text.is_translatable}
        wanted, optional = chosen_entries(wanted, left_out, [*old, *memory.entries])
        in_document = {
            entry: text.translations[language] for entry, text in blanks.items() if language in text.translations
        }
        result = update(old, wanted, in_document, memory, optional)
        catalog.entries = keying.folded(result.entries)
        catalog.diagnostics += diagnostics_of(result, catalog, lambda entry: (blanks[entry], name))
        catalog.diagnostics += overruled_in_document(self._texts, catalog, name)
        return result


def _without_first_speech(texts: Sequence[Text], template: Path, diagnostics: list[Diagnostic]) -> Sequence[Text]:
    """Leave the spoken texts out of a check, if the folder has none yet.

    Earlier releases left spoken texts out, and catalogs that they wrote do not go out of date by that alone.
    """
    written = [text for text in texts if not text.context.is_spoken]
    if len(written) == len(texts) or not template.is_file() or b"/audioFragment" in read_bytes(template):
        return texts
    message = f"the next extract adds {counted(len(texts) - len(written), 'spoken text')}"
    diagnostics.append(Diagnostic("note", "not-extracted", message, str(template)))
    return written
