"""Bounds on untrusted input, far above real data. docs/files.md lists them for users."""

MIB = 1 << 20

NESTING = 1_000
TEXT_LENGTH = 1_000_000
MARKUP_BYTES = 32 * MIB
"""Room for a tag with two of the longest texts, even where each character is written as a reference."""

# railML packs about 25 to 1; deflate reaches 1,000 to 1 on made-up data.
EXPANSION_RATIO = 250
EXPANSION_ALWAYS_ALLOWED = 32 * MIB
EXPANSION_BYTES = 32 * 1024 * MIB
