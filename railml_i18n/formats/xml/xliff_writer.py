"""Writing XLIFF 1.2 and 2.0."""

from collections.abc import Iterator, Sequence
from typing import IO

from ...storage.safe_xml import escape_content, quote_attribute
from ..rows import STATUS, Row, fit_for_xml

_STATES_1 = {
    STATUS["translated"]: "translated",
    STATUS["fuzzy"]: "needs-l10n",  # Poedit shows needs-review-translation as finished.
    STATUS["missing"]: "needs-translation",
}


def write(rows: Sequence[Row], stream: IO[bytes], version: str, source_language: str, language: str) -> None:
    lines = (_version_1 if version == "1.2" else _version_2)(rows, source_language, language)
    stream.write(b'<?xml version="1.0" encoding="UTF-8"?>\n')
    stream.writelines(f"{line}\n".encode() for line in lines)


def _version_1(rows: Sequence[Row], source_language: str, language: str) -> Iterator[str]:
    yield '<xliff xmlns="urn:oasis:names:tc:xliff:document:1.2" version="1.2">'
    yield (
        f'  <file original="railml" datatype="plaintext" source-language="{source_language}" '
        f'target-language="{language}">'
    )
    yield "    <body>"
    for row in rows:
        key = quote_attribute(fit_for_xml(row.key))
        approved = "yes" if row.status == STATUS["translated"] else "no"
        state = _STATES_1[row.status or STATUS["missing"]]
        limit = f' maxwidth="{row.limit}" size-unit="char"' if row.limit else ""
        yield f'      <trans-unit id={key} resname={key} approved="{approved}"{limit} xml:space="preserve">'
        yield f"        <source>{_content(row.source)}</source>"
        yield f'        <target state="{state}">{_content(row.translation)}</target>'
        yield f'        <note from="developer">{_content(row.context)}</note>'
        if row.comment:
            yield f'        <note from="translator">{_content(row.comment)}</note>'
        yield "      </trans-unit>"
    yield "    </body>\n  </file>\n</xliff>"


def _version_2(rows: Sequence[Row], source_language: str, language: str) -> Iterator[str]:
    yield (
        '<xliff xmlns="urn:oasis:names:tc:xliff:document:2.0" xmlns:slr="urn:oasis:names:tc:xliff:sizerestriction:2.0"'
        f' version="2.0" srcLang="{source_language}" trgLang="{language}">'
    )
    yield '  <file id="railml">'
    if any(row.limit for row in rows):
        yield '    <slr:profiles generalProfile="xliff:codepoints"/>'
    if not rows:
        yield '    <group id="empty"/>'  # A file must contain a unit or a group.
    # An id must be a name token, which a key is not.
    for number, row in enumerate(rows, 1):
        limit = f' slr:sizeRestriction="{row.limit}"' if row.limit else ""
        yield f'    <unit id="u{number}" name={quote_attribute(fit_for_xml(row.key))}{limit}>'
        yield f'      <notes>\n        <note category="context">{_content(row.context)}</note>'
        if row.comment:
            yield f'        <note category="translator">{_content(row.comment)}</note>'
        state = 'state="translated"' if row.status == STATUS["translated"] else 'state="initial"'
        if row.status == STATUS["fuzzy"]:
            state += ' subState="railml-i18n:needs-review"'
        yield f"      </notes>\n      <segment {state}>"
        yield f'        <source xml:space="preserve">{_content(row.source)}</source>'
        if row.translation:
            yield f'        <target xml:space="preserve">{_content(row.translation)}</target>'
        yield "      </segment>\n    </unit>"
    yield "  </file>\n</xliff>"


def _content(text: str) -> str:
    return escape_content(fit_for_xml(text))
