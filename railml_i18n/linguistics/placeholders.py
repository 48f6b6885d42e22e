"""The parts of a text that a translation must carry over unchanged."""

import re
from collections.abc import Callable

PLACEHOLDER = re.compile(
    r"\{\{[^{}\n]{1,60}\}\}|\$?\{[\w.:-]{0,60}\}|%\(\w+\)[sdif]|%\d\$[sdif]|(?<![\d%])%[sd](?![^\W\d])|%[A-Z_]{2,}%"
)
_TLD = "com|org|net|eu|info|at|be|ch|cz|de|dk|es|fi|fr|hu|it|lu|nl|no|pl|pt|se|si|sk|uk"
URL = re.compile(
    r"(?:https?://|www\.)[!#-&*-:=?-~\u00c0-\u024f]*[\w/=#-]"
    r"|(?<![\w.+-])[A-Za-z0-9._+-]+@[A-Za-z0-9-]+(?:\.[A-Za-z0-9-]+)+"
    rf"|(?<![\w.-])(?:[a-z0-9-]{{2,}}\.)+(?:{_TLD})(?![\w-])(?:/[A-Za-z0-9_./-]*[A-Za-z0-9_/])?",
    re.ASCII,
)
TAG = re.compile(r"""</?(?P<name>[A-Za-z][\w:-]*)(?P<attributes>(?:\s+[\w:-]+\s*=\s*(?:"[^"<]*"|'[^'<]*'))*)\s*/?>""")
"""A tag of HTML or of speech markup, with its attributes."""
LITERAL = re.compile(f"{URL.pattern}|{PLACEHOLDER.pattern}", re.ASCII)
_SIGN_OF_A_LITERAL = re.compile(r"[{%@]|\.\S|://")


def without_literals(text: str, replacement: Callable[[re.Match[str]], str]) -> str:
    return LITERAL.sub(replacement, text) if _SIGN_OF_A_LITERAL.search(text) else text
