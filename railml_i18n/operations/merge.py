"""From catalogs back into the document."""

import itertools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ..catalogs.accepted import Acceptances
from ..catalogs.catalog import Catalog, Entry
from ..catalogs.checksums import checksum_of
from ..catalogs.lookup import Lookup, look_up
from ..diagnostics import Diagnostic, RailmlI18nError, counted, quoted
from ..document.edition import SOURCE, Edition, fallbacks
from ..document.markup import Edit, Markup
from ..document.output import DocumentOutput, deliver, opened_for_edit
from ..document.plan import Outcome, Plan
from ..document.reader import Document, LanguageOptions
from ..model import Progress, Text
from ..po.folder import DEFAULT_DIRECTORY, Folder, target_languages
from ..po.reader import read_latest
from ..selection import LengthLimits, Selection, UnusedSelectors
from ..storage.files import StrPath, is_same_file, os_errors, scratch_file
from ..storage.source import DocumentInput, Source
from .outdated import find_outdated
from .outputs import refuse_overwriting
from .reading import read_with_catalogs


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

    `data` is the merged document if no output was named, and `diff` is set by a dry run.
    """

    ok: bool
    changed: bool
    languages: tuple[MergedLanguage, ...]
    diagnostics: tuple[Diagnostic, ...]
    data: bytes | None = None
    diff: str | None = None
    edition: MergedEdition | None = None


def merge(
    document: DocumentInput,
    directory: StrPath = DEFAULT_DIRECTORY,
    *,
    output: DocumentOutput | None = None,
    in_place: bool = False,
    dry_run: bool = False,
    languages: Iterable[str] = (),
    source_language: str | None = None,
    map_language: Mapping[str, str] | None = None,
    only: Iterable[str] = (),
    exclude: Iterable[str] = (),
    skip_codes: bool = False,
    strict: bool = False,
    prune: bool = False,
    pseudo: bool = False,
    edition: str | None = None,
    checked: bool = False,
    max_length: Mapping[str, int] | None = None,
    schema: StrPath | None = None,
    progress: Progress | None = None,
) -> MergeResult:
    """Add the approved translations of `languages`, or of all catalogs, to the document, and change nothing else.

    With `edition`, that language also goes where programs look that know only one name.
    With `checked`, a translation that has an error of `check`, with the limits of `max_length`, is held back.
    So is a sentence that is still its source.
    """
    refuse_overwriting(output)
    diagnostics: list[Diagnostic] = []
    named = target_languages(languages, diagnostics)
    options, selection = LanguageOptions(source_language, map_language), Selection(only, exclude)
    chain = fallbacks(target_languages([edition], diagnostics)[0]) if edition else []
    if chain and (in_place or is_same_file(document, output)):
        raise RailmlI18nError("usage", "an edition never replaces its input; name another output")
    with opened_for_edit(document, output, in_place) as (source, output):
        folder = Folder(directory)
        read = read_with_catalogs(source, options, folder, progress, skip_codes)
        if "2.0" in read.versions:
            message = "railML 2.0 has no place for translations; export the data as railML 2.1 or later"
            raise RailmlI18nError("railml-2.0", message, read.name, read.versions["2.0"])
        paths = {} if pseudo and not named and not folder.directory.exists() else folder.choose(named)
        if chain and not (pseudo and chain[0] == "en-XA"):
            paths = dict(
                sorted((paths | folder.choose([tag for tag in chain if tag in folder.paths] or chain[:1])).items())
            )
        limits = LengthLimits(max_length)
        unused = UnusedSelectors(selection.selectors + limits.selectors, read.name).look_at(read.texts)
        diagnostics += [*read.diagnostics, *folder.diagnostics, *unused.warnings()]
        diagnostics += (
            Diagnostic("note", "not-selected", "not merged, as it is not among the chosen languages", str(path))
            for language, path in folder.paths.items()
            if language not in paths
        )
        if not paths and not pseudo:
            message = "the folder has no catalog, so nothing is merged; create one with: extract -l TAG"
            diagnostics.append(Diagnostic("warning", "no-catalog", message, str(directory)))

        lookups = (look_up(read.texts, read_latest(path, tag), selection) for tag, path in paths.items())
        if checked:
            lookups = (_without_errors(lookup, limits) for lookup in lookups)
        plan = Plan()
        results = []
        shown: dict[str, Mapping[Text, str]] = {tag: {} for tag in chain}
        objected: dict[str, dict[Text, set[str]]] = {tag: {} for tag in chain}
        for lookup in _with_pseudo(lookups, read, selection) if pseudo else lookups:
            if (language := lookup.catalog.language) in chain:
                shown[language], objected[language] = lookup.approved, lookup.objected_checksums()
            results.append(_plan_language(read, lookup, plan, prune, diagnostics))
            del lookup
        made = _plan_edition(read, shown, objected, plan, selection) if chain else None
        del read
        with os_errors("read", source.name):
            edits = plan.edits(Markup(source))

        refusals = [
            *(_strict_refusal(results, source.name) if strict else ()),
            *_schema_refusal(source, edits, schema, progress),
        ]
        data = diff = None
        if dry_run:
            from ..document.diff import unified_diff

            diff = unified_diff(source, edits)
        elif not refusals:
            data = deliver(source, edits, output, progress)
    return MergeResult(not refusals, bool(edits), tuple(results), (*diagnostics, *refusals), data, diff, made)


def _plan_edition(
    read: Document,
    shown: Mapping[str, Mapping[Text, str]],
    objected: Mapping[str, Mapping[Text, set[str]]],
    plan: Plan,
    selection: Selection,
) -> MergedEdition:
    edition = Edition(shown, _rejected_fallbacks(shown, objected), plan)
    counts = edition.make(read, lambda text: selection.includes(text.context.kind, text.key))
    language, *wider = shown
    return MergedEdition(language, counts[language], {tag: counts[tag] for tag in wider if counts[tag]}, counts[SOURCE])


def _rejected_fallbacks(
    shown: Mapping[str, Mapping[Text, str]], objected: Mapping[str, Mapping[Text, set[str]]]
) -> dict[str, set[Text]]:
    """Return for each language the texts whose translation a person has objected to in a narrower one."""
    rejected: dict[str, set[Text]] = {language: set() for language in shown}
    for narrower, wider in itertools.combinations(shown, 2):
        for text, checksums in objected[narrower].items():
            if text in shown[wider] and checksum_of(text.source, shown[wider][text]) in checksums:
                rejected[wider].add(text)
    return rejected


def _without_errors(lookup: Lookup, limits: LengthLimits) -> Lookup:
    from ..checks.run import reasons_to_hold_back
    from .check_settings import settings_for_checks

    catalog = lookup.catalog
    texts: dict[Entry, list[Text]] = {}
    for text, entry in lookup.entry_of.items():
        texts.setdefault(entry, []).append(text)
    accepted, check_settings = Acceptances(catalog.entries), settings_for_checks(catalog, limits, None)
    for entry, finding in reasons_to_hold_back(texts, accepted, check_settings):
        message = f"held back, because {finding.message}; correct it, or accept it"
        catalog.diagnostics.append(Diagnostic("warning", finding.code, message, catalog.file, entry.line, entry.key))
        for text in texts[entry]:
            if (translation := lookup.approved.pop(text, None)) is not None:
                lookup.failed += 1
                if text.translations.get(catalog.language) == translation:
                    lookup.unapproved[text] = True
    return lookup


def _with_pseudo(lookups: Iterable[Lookup], read: Document, selection: Selection) -> Iterator[Lookup]:
    from ..drafts.pseudo import PSEUDO_LANGUAGE, pseudo_translate

    yield from (lookup for lookup in lookups if lookup.catalog.language != PSEUDO_LANGUAGE)
    lookup = Lookup(Catalog("", PSEUDO_LANGUAGE))
    for text in selection.of(read.texts):
        if text.is_translatable:
            lookup.approved[text] = pseudo_translate(text.source)
    yield lookup


def _plan_language(
    read: Document, lookup: Lookup, plan: Plan, prune: bool, diagnostics: list[Diagnostic]
) -> MergedLanguage:
    catalog, language = lookup.catalog, lookup.catalog.language
    outdated = find_outdated(read, lookup)
    lookup.entry_of.clear()
    lookup.unapproved_entry_of.clear()
    catalog.entries.clear()  # All that is needed of them has been looked up, and the plan can use the memory.
    unwanted = {(each.member, each.place) for each in outdated if prune and each.is_removable}
    outcome = plan.add_language(read.series, language, lookup.approved, unwanted)
    # What waits for review is named below, entry by entry.
    diagnostics += (change for change in catalog.changes if change.code != "waiting")
    diagnostics += [*catalog.diagnostics, *lookup.stale_findings("warning"), *_explain(lookup, outcome, read.name)]
    for text, _ in outcome.held_back:
        del lookup.approved[text]
    for member, place, _, warning in outdated:
        shown = f"{quoted(member.values[place])} ({language})"
        if (member, place) not in unwanted:
            diagnostics.append(warning)
        elif member in outcome.kept:
            message = (
                f"{shown} is outdated, and cannot be pruned without losing a text beside it that no catalog has; "
                "run extract and translate the new text, or edit the document"
            )
            diagnostics.append(replace(warning, message=message))
        else:
            diagnostics.append(replace(warning, severity="note", code="pruned", message=f"{shown} is removed"))
    return MergedLanguage(
        language,
        outcome.added,
        outcome.updated,
        outcome.unchanged,
        lookup.untranslated,
        len(lookup.fuzzy),
        len(lookup.stale),
        len(outcome.held_back) + lookup.failed,
        len(outdated) - outcome.pruned,
        outcome.pruned,
    )


def _explain(lookup: Lookup, outcome: Outcome, document: str) -> Iterator[Diagnostic]:
    catalog, language = lookup.catalog, lookup.catalog.language
    for entry in lookup.fuzzy:
        reason = f" ({entry.fuzzy_reason})" if entry.fuzzy_reason else ""
        message = f"fuzzy{reason}, so not merged; review the translation and approve it"
        yield Diagnostic("warning", "fuzzy", message, catalog.file, entry.line, entry.key)
    for text, reason in outcome.held_back:
        message = f"the translation ({language}) is held back, because {reason}; translate that first"
        yield Diagnostic("warning", "held-back", message, document, text.line, text.key)
    if lookup.unknown:
        message = f"the catalog has no entry for {counted(len(lookup.unknown), 'text')} of the document; run extract"
        yield Diagnostic("note", "not-extracted", message, catalog.file)


def _strict_refusal(results: Iterable[MergedLanguage], document: str) -> Iterator[Diagnostic]:
    if unready := [each.language for each in results if each.fuzzy or each.stale or each.held_back or each.outdated]:
        message = f"nothing is written: translations are fuzzy, stale, held back or outdated ({', '.join(unready)})"
        yield Diagnostic("error", "strict", message, document)


def _schema_refusal(
    source: Source, edits: Sequence[Edit], schema: StrPath | None, progress: Progress | None
) -> list[Diagnostic]:
    if schema is None:
        return []
    from ..document.schema.load import Schema
    from ..document.schema.validation import new_errors
    from ..document.splice import splice

    validator = Schema(schema)
    with os_errors("write", "<temporary file>"), scratch_file() as result:
        result.writelines(splice(source, edits))
        result.seek(0)
        with Source(result, f"{source.name} (merged)") as merged:
            errors = new_errors(validator, source, merged, progress)
    if errors:
        message = f"nothing is written: the merge would add {counted(len(errors), 'schema error')}"
        errors.append(Diagnostic("error", "schema", message, source.name))
    return errors
