"""What the scanner keeps of a document: the elements that own texts, and where those stand."""

from collections import Counter
from dataclasses import dataclass, field

from .versions import Form


@dataclass(slots=True, eq=False)
class Member:
    """One element of a series, or the owner's own attributes that head one. `values` follows `form.fields`."""

    form: Form
    values: tuple[str, ...]
    spelling: str | None
    start: int
    line: int
    above: "Member | None"
    """The nearest head whose xml:lang this element would inherit."""
    is_head: bool = False
    discriminator: tuple[str, str] | None = None
    has_markup: bool = False
    inner: int | None = None
    """The start of the child that contains the content, for a form that has one."""
    is_recorded: bool = False


@dataclass(slots=True, eq=False)
class Owner:
    """An element with an id, or one without that has texts. `parent` is the nearest element with an id above."""

    kind: str
    key: str
    code: str
    spelling: str | None
    parent: "Owner | None"
    has_id: bool
    members: list[Member]
    name: str = ""
    """Its first name; of several languages, the first in a source language."""
    register: str = ""


@dataclass(slots=True)
class Use:
    """One place that refers to a notice. The ids are resolved once the whole document is known."""

    user: Owner | None
    train_number: str
    stop: str
    is_connection: bool
    period: str


@dataclass(slots=True)
class Reference:
    """All references to one id: a count, and the first few."""

    element: str
    line: int
    count: int = 0
    uses: list[Use] = field(default_factory=list)
    users: set[str] = field(default_factory=set)
    """Of trains, stops and connections, those that have a reference."""


@dataclass(slots=True)
class Spelling:
    """All uses of one spelling of a language tag."""

    line: int
    places: list[tuple[int, str]] = field(default_factory=list)
    """The start of the element, and the attribute, which is empty for content."""


@dataclass(slots=True)
class Scan:
    owners: list[Owner] = field(default_factory=list)
    """The owners that have members, in document order."""
    versions: dict[str, int] = field(default_factory=dict)
    """The railML versions met, each with its first line."""
    metadata_language: str | None = None
    spellings: dict[str, Spelling] = field(default_factory=dict)
    references: dict[str, Reference] = field(default_factory=dict)
    train_numbers: dict[str, list[str]] = field(default_factory=dict)
    """If all uses are read, the numbers of the trains that each `trainPart` belongs to, by its id."""
    referable: set[tuple[str, str]] = field(default_factory=set)
    repeated_ids: list[tuple[str, str, int]] = field(default_factory=list)
    includes: list[tuple[str, int]] = field(default_factory=list)
    left_alone: list[Member] = field(default_factory=list)
    """Elements with a text that is not extracted, which may state its language all the same."""
    output_languages: dict[int, tuple[str, int, list[str]]] = field(default_factory=dict)
    """By the number of a reference with `outputLanguages`: its target, its line and the languages."""
    skipped: Counter[str] = field(default_factory=Counter)
    skipped_lines: dict[str, int] = field(default_factory=dict)
