"""Letters that an encoding has garbled or lost."""

import re

from ..diagnostics import quoted

# ftfy leaves a short text alone unless it is very sure. These are tried as well, on the whole text.
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "cp1253", "cp1254", "cp1257", "iso8859-2", "iso8859-15", "mac-roman")
_CODE_PAGES_OF_CONSOLES = ("cp437", "cp850", "cp852", "cp866", "koi8-r", "gbk", "cp932")
_LATIN = "\xc0-\xd6\xd8-\xf6\xf8-\u017f\u0218-\u021b\u2013\u2019"
_LOOKS_RIGHT = re.compile(f"[a-z][{_LATIN}]|[{_LATIN}][a-z]| [\xe0\xe8] ")
_IN_ANOTHER_SCRIPT = re.compile("[\u0386-\u03ce]{3}|[\u0400-\u045f]{3}|[\u05d0-\u064a]{3}|[\u3040-\u9fff]{2}")
_LOST = re.compile(r"\ufffd|[^\W\d]\?+[a-zß-ÿ]|(?<![\w?])\?+[a-z]{2}|(?<![\w?])\?{3}")
_LOST_AT_THE_END = re.compile(r"[a-z]\?(?:[,.]| [a-zß-ÿ])")
QUESTION_MARK = re.compile("[?¿؟？]")
# Before an ASCII letter, a character starts no sequence of UTF-8. Alone, only a control or a Han character is suspect.
_SUSPECT = re.compile("[^\0-\x7f](?:[^!->@-~]|(?<=[\x80-\x9f\u4e00-\u9fff]))")


def garbling_of(text: str, source: str) -> str | None:
    """Say what has happened to the letters of a translation, if anything. What its source has too is no fault."""
    if ("?" in text or "\ufffd" in text) and _has_lost_letters(re.sub(r"(?<!\S)[^\s/=]*[/=]\S*", "", text), source):
        return f"letters of {quoted(text)} were lost in saving"
    if text.isascii() or not _SUSPECT.search(text) or text in source:
        return None
    mended = _mended(text)
    return f"{quoted(text)} is {quoted(mended)}, opened in the wrong encoding" if mended != text else None


def _has_lost_letters(words: str, source: str) -> bool:
    if (lost := _LOST.search(words)) and lost[0] not in source:
        return True
    return bool(_LOST_AT_THE_END.search(words)) and not QUESTION_MARK.search(source)


def _mended(text: str) -> str:
    # Read in a single-byte code page, one character becomes a run of them.
    for codec in (*_CODE_PAGES, *_CODE_PAGES_OF_CONSOLES) if re.search("[^\0-\x7f]{2}", text) else ("gbk",):
        try:
            mended = text.encode(codec).decode()
        except UnicodeError:
            continue
        is_other_script = codec in _CODE_PAGES and _IN_ANOTHER_SCRIPT.search(mended)
        if mended != text and not text.isupper() and (_LOOKS_RIGHT.search(mended) or is_other_script):
            return mended
    from ftfy import fix_encoding

    return fix_encoding(text)
