"""From catalogs back into the document."""

import itertools
import os
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING

from ...catalogs.catalog import Catalog
from ...catalogs.checksums import checksum_of
from ...catalogs.queries.indexes import CatalogIndex
from ...catalogs.queries.lookup import Lookup
from ...diagnostics import Diagnostic, RailmlI18nError, counted, quoted
from ...document.edition import SOURCE, Edition, fallbacks
from ...document.markup import Edit, Markup
from ...document.output import DocumentOutput, deliver, opened_for_edit
from ...document.plan import Plan
from ...document.reader import Document
from ...drafts.pseudo import PSEUDO_LANGUAGE, pseudo_translate
from ...model import Progress, Text
from ...po.folder import Folder, how_to_create, target_languages
from ...selection import Selection
from ...storage.files import StrPath, is_same_file, os_errors, scratch_file
from ...storage.writing import Transaction
from ...storage.xml_file import XmlFile
from ...workers import in_workers
from ..shared.open_folder import OpenFolder
from ..shared.options import DocumentOptions, FolderOptions
from ..shared.outputs import refuse_overwriting
from .judging import Judge, error_of_version, refuse_unreadable
from .mergeable import Mergeable

if TYPE_CHECKING:
    from .holding_back import Verdicts


@dataclass(frozen=True, slots=True)
class MergedLanguage:
    """Counts of texts. `outdated` translations are still in the document; `pruned` ones were removed from it."""

    language: str
    added: int
    updated: int
    unchanged: int
    untranslated: int
    fuzzy: int
    stale: int
    held_back: int
    outdated: int
    pruned: int


@dataclass(frozen=True, slots=True)
class MergedEdition:
    """Counts of texts: in the edition's language, in each wider one that it fell back on, and still in the source."""

    language: str
    translated: int
    fell_back: Mapping[str, int]
    untranslated: int


@dataclass(frozen=True, slots=True)
class MergeResult:
    """`ok` is false where `strict` or `schema` refused the merge; then nothing was written.

    `data` is the merged document if no output was named, and `diff` is set by a dry run. `document` and `output`
    are the names of the files. For several documents or editions, `parts` has the result of each.
    """

    ok: bool
    changed: bool
    languages: tuple[MergedLanguage, ...]
    diagnostics: tuple[Diagnostic, ...]
    data: bytes | None = None
    diff: str | None = None
    edition: MergedEdition | None = None
    document: str = ""
    output: str | None = None
    parts: tuple["MergeResult", ...] = ()


@dataclass(frozen=True, slots=True)
class MergeChoices:
    """The arguments that only `merge` has."""

    output: DocumentOutput | None = None
    in_place: bool = False
    dry_run: bool = False
    strict: bool = False
    prune: bool = False
    pseudo: bool = False
    edition: str | None = None


class Merger:
    """Merges the documents of one folder. Its catalogs are read and checked once for all of them."""

    def __init__(self, options: FolderOptions) -> None:
        self.opened = OpenFolder(options)
        self._verdicts: Verdicts = {}

    def merge(self, options: DocumentOptions, choices: MergeChoices, transaction: Transaction) -> MergeResult:
        return _merge(options, choices, _Planner(self.opened, options, choices, self._verdicts), transaction)


def _merge(
    options: DocumentOptions, choices: MergeChoices, planner: "_Planner", transaction: Transaction
) -> MergeResult:
    """Plan the edits, and then refuse, show or make them."""
    document = options.required_document
    refuse_overwriting(choices.output)
    if choices.edition and (choices.in_place or is_same_file(document, choices.output)):
        raise RailmlI18nError("usage", "an edition never replaces its input; name another output")
    with opened_for_edit(document, choices.output, choices.in_place, options.run.journal) as (xml_file, output):
        planner.plan_for(xml_file)
        with os_errors("read", xml_file.name):
            edits = planner.plan.edits(Markup(xml_file))
        refusals = list(planner.strict_refusal(xml_file.name)) if choices.strict else []
        refusals += _schema_refusal(xml_file, edits, options.schema, options.run.progress)
        data = diff = None
        if choices.dry_run:
            from ...document.diff import unified_diff

            diff = unified_diff(xml_file, edits)
        elif not refusals:
            data = deliver(xml_file, edits, output, options.run.progress, transaction)
    diagnostics = (*planner.diagnostics, *refusals)
    return MergeResult(
        ok=not refusals,
        changed=bool(edits),
        languages=tuple(planner.languages),
        diagnostics=diagnostics,
        data=data,
        diff=diff,
        edition=planner.edition,
        document=xml_file.name,
        output=os.fspath(output) if isinstance(output, str | os.PathLike) else None,
    )


class _Planner:
    """Looks a document's texts up in each catalog, and adds the approved translations to the plan."""

    def __init__(
        self, opened: OpenFolder, options: DocumentOptions, choices: MergeChoices, verdicts: "Verdicts"
    ) -> None:
        self._opened, self._options, self._choices, self._verdicts = opened, options, choices, verdicts
        self.plan = Plan()
        self.diagnostics: list[Diagnostic] = []
        self.languages: list[MergedLanguage] = []
        self.edition: MergedEdition | None = None
        self._unready: list[str] = []
        self._named = target_languages(options.languages, self.diagnostics)
        edition = target_languages([choices.edition], self.diagnostics) if choices.edition else []
        self._edition_languages = fallbacks(edition[0]) if edition else []

    def plan_for(self, xml_file: XmlFile) -> None:
        folder = self._opened.folder
        read = self._read(xml_file, folder)
        edition_texts: dict[str, Mapping[Text, str]] = {tag: {} for tag in self._edition_languages}
        objected: dict[str, dict[Text, set[str]]] = {tag: {} for tag in self._edition_languages}
        unread_stations: list[Diagnostic] = []
        paths = self._catalogs_in(folder)
        languages = [*paths, PSEUDO_LANGUAGE] if self._choices.pseudo else list(paths)
        in_document = itertools.chain(read.texts, (member for series in read.series for member in series.members))
        workers = self._opened.workers_for(paths, needs_stations=self._options.checked)
        with in_workers(self._mergeable_finder(read, paths), languages, workers, in_document) as results:
            for found in results:
                if found.language in edition_texts:
                    edition_texts[found.language], objected[found.language] = found.approved, found.objected
                self.languages.append(_plan_language(read, found, self.plan, self._choices.prune, self.diagnostics))
                if self._choices.strict and not _is_ready(self.languages[-1], found, read):
                    self._unready.append(found.language)
                unread_stations += found.unread_stations
                del found  # Or it is still in memory while the next catalog is read.
        self.diagnostics += dict.fromkeys(unread_stations)
        if edition_texts:
            self.edition = _plan_edition(read, edition_texts, objected, self.plan, self._options.selection)

    def strict_refusal(self, document: str) -> Iterator[Diagnostic]:
        if not self.languages:
            yield Diagnostic("error", "strict", "nothing is written: there is no catalog to merge", document)
        if languages := ", ".join(self._unready):
            message = f"nothing is written: translations are fuzzy, stale, held back or outdated ({languages})"
            yield Diagnostic("error", "strict", message, document)

    def _read(self, xml_file: XmlFile, folder: Folder) -> Document:
        read = self._opened.read_to_look_up(xml_file, self._options)
        if error := error_of_version(read):
            raise error
        unused = self._options.unused_selectors(read.name).look_at(read.texts)
        self.diagnostics += [*read.diagnostics, *folder.diagnostics, *unused.warnings()]
        return read

    def _catalogs_in(self, folder: Folder) -> dict[str, Path]:
        """Return the chosen catalogs, and those that the edition falls back on. Say which are left out."""
        is_pseudo, chain = self._choices.pseudo, self._edition_languages
        paths = {} if is_pseudo and not self._named and not folder.directory.exists() else folder.choose(self._named)
        if chain and not (is_pseudo and chain[0] == PSEUDO_LANGUAGE):
            paths = paths | folder.choose([tag for tag in chain if tag in folder.paths] or chain[:1])
        self.diagnostics += (
            Diagnostic("note", "not-selected", "this language is not merged, as it was not chosen", str(path))
            for language, path in folder.paths.items()
            if language not in paths
        )
        if not paths and not is_pseudo:
            message = f"the folder has no catalog, so nothing is merged; {how_to_create('TAG')}"
            self.diagnostics.append(Diagnostic("warning", "no-catalog", message, str(self._options.directory)))
        return {tag: path for tag, path in sorted(paths.items()) if not (is_pseudo and tag == PSEUDO_LANGUAGE)}

    def _mergeable_finder(self, read: Document, paths: Mapping[str, Path]) -> Callable[[str], Mergeable]:
        """Return the function that finds out what there is to merge in one language."""
        judge = Judge(self._opened, self._options, read.texts, self._verdicts)
        if self._opened.reader.has_shared_keys:
            self.diagnostics += judge.texts.warnings_of_namesakes(read.name)

        def find_mergeable(language: str) -> Mergeable:
            if language not in paths:
                return Mergeable.of(_pseudo_lookup(judge.texts.chosen), read)
            lookup, held_back = judge.look_up(language)
            refuse_unreadable(lookup)
            found = Mergeable.of(lookup, read, held_back)
            found.unread_stations = judge.take_station_warnings()
            if language in self._edition_languages:
                found.objected = lookup.objected_checksums()
            return found

        return find_mergeable


def _plan_edition(
    read: Document,
    edition_texts: Mapping[str, Mapping[Text, str]],
    objected: Mapping[str, Mapping[Text, set[str]]],
    plan: Plan,
    selection: Selection,
) -> MergedEdition:
    edition = Edition(edition_texts, _rejected_fallbacks(edition_texts, objected), plan)
    counts = edition.make(read, lambda text: selection.includes(text.context.kind, text.key))
    language, *wider = edition_texts
    return MergedEdition(language, counts[language], {tag: counts[tag] for tag in wider if counts[tag]}, counts[SOURCE])


def _rejected_fallbacks(
    edition_texts: Mapping[str, Mapping[Text, str]], objected: Mapping[str, Mapping[Text, set[str]]]
) -> dict[str, set[Text]]:
    """Return for each language the texts whose translation a person has objected to in a narrower one."""
    rejected: dict[str, set[Text]] = {language: set() for language in edition_texts}
    for narrower, wider in itertools.combinations(edition_texts, 2):
        for text, checksums in objected[narrower].items():
            if text in edition_texts[wider] and checksum_of(text.source, edition_texts[wider][text]) in checksums:
                rejected[wider].add(text)
    return rejected


def _pseudo_lookup(texts: Iterable[Text]) -> Lookup:
    translations = {text: pseudo_translate(text.source) for text in texts if text.is_translatable}
    return Lookup(CatalogIndex(Catalog("", PSEUDO_LANGUAGE)), approved=translations)


def _plan_language(
    read: Document, found: Mergeable, plan: Plan, prune: bool, diagnostics: list[Diagnostic]
) -> MergedLanguage:
    language, outdated = found.language, found.outdated
    unwanted = {(field.member, field.field_index) for field in outdated if prune and field.is_removable}
    outcome = plan.add_language(read.series, language, found.approved, unwanted)
    diagnostics += found.diagnostics
    for text, reason in outcome.held_back:
        message = f"the translation ({language}) is held back, because {reason}; translate that first"
        diagnostics.append(Diagnostic("warning", "held-back", message, read.name, text.line, text.key))
        # An edition works with the same dictionary, and must not show the text either.
        found.waiting[text] = found.approved.pop(text)
    for member, field_index, _, warning in outdated:
        outdated_text = f"{quoted(member.values[field_index])} ({language})"
        if (member, field_index) not in unwanted:
            diagnostics.append(warning)
        elif member in outcome.kept:
            message = (
                f"{outdated_text} is outdated, and cannot be pruned without losing a text beside it that no catalog "
                "has; run extract and translate the new text, or edit the document"
            )
            diagnostics.append(replace(warning, message=message))
        else:
            diagnostics.append(replace(warning, severity="note", code="pruned", message=f"{outdated_text} is removed"))
    return MergedLanguage(
        language,
        outcome.added,
        outcome.updated,
        outcome.unchanged,
        found.untranslated,
        found.fuzzy,
        found.stale,
        len(outcome.held_back) + found.failed,
        len(outdated) - outcome.pruned,
        outcome.pruned,
    )


def _is_ready(counts: MergedLanguage, found: Mergeable, read: Document) -> bool:
    """Tell whether a strict merge may write this language. What waits only for a rejected text does not stop it."""
    if counts.fuzzy or counts.stale or counts.outdated or found.failed:
        return False
    if not found.waiting:
        return True
    if_replaced = found.approved | found.waiting | {text: text.source for text in found.rejected}
    held_back = Plan().add_language(read.series, found.language, if_replaced).held_back
    return not any(text in found.waiting for text, _ in held_back)


def _schema_refusal(
    xml_file: XmlFile, edits: Sequence[Edit], schema: StrPath | None, progress: Progress | None
) -> list[Diagnostic]:
    if schema is None:
        return []
    from ...document.schema.load import Schema
    from ...document.schema.validation import new_errors
    from ...document.splice import splice

    validator = Schema(schema)
    with os_errors("write", "<temporary file>"), scratch_file() as result:
        result.writelines(splice(xml_file, edits))
        result.seek(0)
        with XmlFile(result, f"{xml_file.name} (merged)") as merged:
            errors = new_errors(validator, xml_file, merged, progress)
    if errors:
        message = f"nothing is written: the merge would add {counted(len(errors), 'schema error')}"
        errors.append(Diagnostic("error", "schema", message, xml_file.name))
    return errors
