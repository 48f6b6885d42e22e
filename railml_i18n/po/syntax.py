"""PO syntax as GNU gettext reads it.

polib cannot do this part: it misreads broken lines in silence (`msgstr "Hauptbahn` gives `Hauptbah`), leaves
octal and hexadecimal escapes undecoded, and rejects comment forms that gettext accepts.
"""

import re
import sys
from collections.abc import Iterator
from typing import NamedTuple, NoReturn

from ..catalogs.catalog import Entry
from ..catalogs.notes import limit_in
from ..catalogs.origin import Origin, split_origin
from ..diagnostics import RailmlI18nError, quoted
from ..model import Key

WAS = "[was] "
"""Starts the comments that contain an obsolete entry's notes: tools drop `#.` lines there, but keep these."""

# Most entries are exactly this, and one match reads them several times faster than their tokens would.
_USUAL_ENTRY = re.compile(
    r"""(?: (?: \n\#\.[ ] (?P<notes> .*+ (?:\n\#\.[ ].*+)* ) \n | (?P<comments> \n? (?:\#[.,:= ].*+\n)* ) )
        msgctxt[ ]"([^"\\\n]++)"\n  msgid[ ]"([^"\\\n]*+)"\n  msgstr[ ]"([^"\\\n]*+)"\n  (?= \n[\#m] | \n?\Z ) )?""",
    re.VERBOSE,
)
_TOKEN = re.compile(
    r"""[ \t\r\f\v]*(?:
        (?P<newline>\n) | (?P<mark>\#~\|?|\#\|) | \#(?P<comment>[^\n]*) | "(?P<string>[^"\\\n]*(?:\\.[^"\\\n]*)*)"
        | (?P<keyword>msgstr[ \t]*\[[ \t]*\d{1,4}[ \t]*\]|[A-Za-z_$][\w$]*) | (?P<end>\Z) | (?P<junk>[^\n]+))""",
    re.VERBOSE,
)
_LITERAL_OR_ESCAPE = re.compile(
    r"\\(?:(?P<octal>[0-7]{1,3})|x(?P<hexadecimal>[0-9A-Fa-f]+)|(?P<letter>.))|(?P<literal>[^\\]+|\\)"
)
_NUMERIC_ESCAPE = re.compile(r"\\[0-7x]")
_FLAG = re.compile(r"""range:\s*[^\s,]+|(?:"(?:[^"\\]|\\.)*"|'[^']*'|[^\s,])+""")
_LETTER_ESCAPES = dict(zip('ntrbfva\\"', '\n\t\r\b\f\v\a\\"', strict=True))

# Which keyword may follow which. "|" marks the previous fields of a `#|` comment.
_FOLLOWS = {
    "": ("|msgctxt", "|msgid", "msgctxt", "msgid"),
    "|msgctxt": ("|msgid", "msgctxt", "msgid"),
    "|msgid": ("|msgid_plural", "msgctxt", "msgid"),
    "|msgid_plural": ("msgctxt", "msgid"),
    "msgctxt": ("msgid",),
    "msgid": ("msgid_plural", "msgstr"),
    "msgid_plural": ("msgstr[0]",),
}


class _Token(NamedTuple):
    kind: str
    text: str
    line: int
    is_obsolete: bool
    is_previous: bool

    @property
    def keyword(self) -> str:
        """The keyword as `_FOLLOWS` spells it, or "" for any other token."""
        if self.kind != "keyword":
            return ""
        return ("|" if self.is_previous else "") + "".join(self.text.split())


class _Comments(NamedTuple):
    notes: str
    comments: tuple[str, ...]
    flags: tuple[str, ...]
    is_fuzzy: bool
    origin: Origin | None


def parse_entries(text: str, codec: str, file: str, layout: dict[tuple[str, str], str]) -> Iterator[Entry]:
    """Yield every entry in order, the header among them, and fill `Catalog.layout`. `text` has line feeds only."""
    return _Parser(_join_continued_lines(text, file), codec, file, layout).entries()


class _Parser:
    def __init__(self, text: str, codec: str, file: str, layout: dict[tuple[str, str], str]) -> None:
        self.text, self.codec, self.file, self.layout = text, codec, file, layout
        self.position, self.line = 0, 1
        self.is_obsolete = self.is_previous = False

    def entries(self) -> Iterator[Entry]:
        while True:
            if not self.is_obsolete:
                yield from self.usual_entries()
            unusual = self.entry()
            if unusual is None:
                return
            yield unusual

    def usual_entries(self) -> Iterator[Entry]:
        line = self.line - 1
        for usual in _USUAL_ENTRY.finditer(self.text, self.position):
            notes, block, key, source, translation = usual.groups()
            if key is None:
                self.position, self.line = usual.start(), line + 1
                return
            if notes is None:
                line += block.count("\n") + 3
                notes, comments, flags, is_fuzzy, origin = _sort_comments(re.findall("#(.*)", block))
                yield Entry(
                    Key(key), source, notes, translation, is_fuzzy, comments, flags, None, False, line, (), origin
                )
                continue
            line += notes.count("\n") + 5
            notes, origin = split_origin(notes.replace("\n#. ", "\n"))
            notes = sys.intern(notes)
            yield Entry(Key(key), source, notes, translation, False, (), (), None, False, line, (), origin)

    def entry(self) -> Entry | None:
        """Read one entry in any form, and stop at the start of the line after it."""
        comments: list[str] = []
        fields: dict[str, list[_Token]] = {}
        last = ""
        is_obsolete = False
        while True:
            before = (self.position, self.line, self.is_obsolete, self.is_previous)
            token = self.token()
            name = token.keyword
            if token.kind == "string":
                self.add_string(token, fields, last)
                continue
            if last and len(fields[last]) == 1:
                self.fail(f"{last.lstrip('|')} needs a text in double quotes", fields[last][0].line)
            next_plural = f"msgstr[{sum(key.startswith('msgstr[') for key in fields)}]"
            if last.startswith("msgstr") and not (name == next_plural and last != "msgstr"):
                if name.startswith("msgstr"):
                    self.fail(f"{name} cannot follow {last}; is a msgid missing?", token.line)
                self.position, self.line, self.is_obsolete, self.is_previous = before
                self.skip_line_end()
                return self.build(comments, fields, is_obsolete)
            if token.kind == "comment" and (not last or last.startswith("|")):
                comments.append(token.text)
            elif token.kind == "end" and not fields:
                return None
            elif name in _FOLLOWS.get(last, (next_plural,)):
                if not token.is_previous and last and not last.startswith("|") and token.is_obsolete != is_obsolete:
                    self.fail("#~ stands on only some lines of this entry", token.line)
                is_obsolete = token.is_obsolete
                last, fields[name] = name, [token]
            else:
                self.fail_on_unexpected(token, fields, last)

    def add_string(self, token: _Token, fields: dict[str, list[_Token]], last: str) -> None:
        """Add a string to the field of the `last` keyword."""
        if not last or token.is_previous != last.startswith("|"):
            self.fail("this string belongs to no msgid or msgstr", token.line)
        if token.is_obsolete != fields[last][0].is_obsolete:
            self.fail("#~ stands on only some lines of this entry", token.line)
        fields[last].append(token)

    def fail_on_unexpected(self, token: _Token, fields: dict[str, list[_Token]], last: str) -> NoReturn:
        if token.kind == "keyword" and token.text.partition("[")[0].strip() not in (*_FOLLOWS, "msgstr"):
            self.fail(f"unknown word {quoted(token.text)}; a text needs double quotes", token.line)
        if not last:
            self.fail(f"{token.text} has no msgid before it", token.line)
        expected = "msgstr" if last == "msgid" else _FOLLOWS[last][-1]
        self.fail(f"the entry is cut off: {expected} must follow {last.lstrip('|')}", fields[last][-1].line)

    def token(self) -> _Token:
        while True:
            match = _TOKEN.match(self.text, self.position)
            assert match is not None and match.lastgroup is not None
            self.position = match.end()
            kind, text = match.lastgroup, match[match.lastgroup]
            if kind == "newline":
                self.line += 1
                self.is_obsolete = self.is_previous = False
            elif kind == "mark":
                self.is_obsolete |= "~" in text
                self.is_previous |= "|" in text
            elif kind != "junk":
                return _Token(kind, text, self.line, self.is_obsolete, self.is_previous)
            elif text.startswith(("<<<<<<<", "=======", ">>>>>>>", "|||||||")):
                self.fail("this is a conflict marker; finish the merge in your version control first", self.line)
            elif text.startswith('"'):
                self.fail("the closing quote is missing, or the line is cut off", self.line)
            else:
                self.fail(f"{quoted(text, 30)} is not PO syntax; is a quote missing or not escaped?", self.line)

    def skip_line_end(self) -> None:
        if self.text.startswith("\n", self.position):
            self.position += 1
            self.line += 1
            self.is_obsolete = self.is_previous = False

    def build(self, comments: list[str], fields: dict[str, list[_Token]], is_obsolete: bool) -> Entry:
        texts = {name: self.unescape(tokens[1:]) for name, tokens in fields.items()}
        for name, text in texts.items():
            if "\x04" in text and not name.startswith("msgstr"):
                self.fail("gettext reserves the character U+0004", fields[name][0].line)
            strings = [token.text for token in fields[name][1:]]
            if (len(strings) > 1 or "\n" in text) and not _NUMERIC_ESCAPE.search("".join(strings)):
                self.layout[texts.get("msgctxt", ""), text] = '"' + '"\n"'.join(strings) + '"'
        notes, own, flags, is_fuzzy, origin = _sort_comments(comments)
        return Entry(
            Key(texts.get("msgctxt", "")),
            texts["msgid"],
            notes,
            texts.get("msgstr", ""),
            is_fuzzy,
            own,
            flags,
            texts.get("|msgid"),
            is_obsolete,
            (fields.get("msgstr") or fields["msgid"])[0].line,
            tuple(text for name, text in texts.items() if name.startswith(("msgid_plural", "msgstr["))),
            origin,
        )

    def unescape(self, strings: list[_Token]) -> str:
        """Join strings, and decode their escapes.

        A numeric escape is a byte, and one character's bytes may even be spread over two strings.
        """
        parts: list[str | bytearray] = []
        for token in strings:
            for piece in _LITERAL_OR_ESCAPE.finditer(token.text):
                if literal := piece["literal"]:
                    parts.append(literal)
                elif letter := piece["letter"]:
                    if letter not in _LETTER_ESCAPES:
                        self.fail(f"unknown escape \\{letter}; write a backslash as \\\\", token.line)
                    parts.append(_LETTER_ESCAPES[letter])
                else:
                    byte = (int(piece["octal"], 8) if piece["octal"] else int(piece["hexadecimal"], 16)) & 0xFF
                    if parts and isinstance(parts[-1], bytearray):
                        parts[-1].append(byte)
                    else:
                        parts.append(bytearray([byte]))
        try:
            return "".join([part if isinstance(part, str) else part.decode(self.codec) for part in parts])
        except UnicodeDecodeError:
            self.fail(f"the octal or hexadecimal escapes here are not {self.codec.upper()}", strings[0].line)

    def fail(self, cause: str, line: int) -> NoReturn:
        raise RailmlI18nError("malformed-po", cause, self.file, line)


def _sort_comments(lines: list[str]) -> _Comments:
    """Sort comment lines into notes, comments and flags.

    Source references (`#:`) are dropped: line numbers change with every version.
    """
    notes, was, comments = [], [], []
    flags: list[str] = []
    for line in lines:
        if line.startswith("."):
            notes.append(line[1:].strip())
        elif line.startswith((",", "!", "=")) and not line.startswith("=="):
            flags += _FLAG.findall(line[1:])
        elif line.startswith(" " + WAS):
            was.append(line.removeprefix(" " + WAS))
        elif not line.startswith(":"):
            comments.append(line.removeprefix(" ").rstrip())
    own_notes, origin = split_origin("\n".join(notes or was))
    derived = ("fuzzy", f"max-length:{limit_in(own_notes)}") if flags else ()
    others = tuple(dict.fromkeys(flag for flag in flags if flag not in derived))
    return _Comments(own_notes, tuple(comments), others, "fuzzy" in flags, origin)


def _join_continued_lines(text: str, file: str) -> str:
    """Join the lines that end in a backslash.

    gettext drops a backslash and the line feed after it, anywhere. Later lines keep their numbers.
    """
    if "\\\n" not in text:
        return text

    def join(match: re.Match[str]) -> str:
        if re.match(r"\s*#(?![~|]).*\\\n\s*(?:#[,~|!]|msg)", match[0]):
            message = "this comment ends in a backslash, which makes gettext swallow the next line; remove it"
            raise RailmlI18nError("malformed-po", message, file, text.count("\n", 0, match.start()) + 1)
        return match[0].replace("\\\n", "") + "\n" * match[0].count("\n")

    return re.sub(r"^(?:.*\\\n)+.*", join, text, flags=re.MULTILINE)
