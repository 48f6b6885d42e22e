"""What is kept of approvals and objections when entries are joined under a text key, or split from one."""

import pytest

from railml_i18n.catalogs.approval.inheritance import absorb, share_out
from railml_i18n.catalogs.origin import Objection

from .support import entry

OBJECTION = Objection("00000000", "abcdef")


@pytest.mark.parametrize(
    ("kept_state", "other_state", "joined_state"),
    [
        ("listed", "given", "given"),
        ("given", "listed", "given"),
        ("copied", "listed", "listed"),
        ("listed", "copied", "listed"),
        ("listed", "document", "listed"),
        ("copied", "suggested", "copied"),
    ],
)
def test_the_joined_entry_has_the_better_evidence(kept_state, other_state, joined_state):
    absorb(kept := entry(kept_state), entry(other_state))
    assert kept.state == joined_state


def test_a_persons_draft_stays_theirs_when_it_is_joined_with_a_waiting_copy():
    absorb(kept := entry("waiting"), entry("drafted", fuzzy_reason="it is struck through"))
    assert (kept.state, kept.fuzzy_reason) == ("drafted", "it is struck through")


@pytest.mark.parametrize(("other_state", "seen"), [("copied", ("abcdef",)), ("suggested", ())])
def test_an_approval_has_seen_only_what_another_approved_entry_has(other_state, seen):
    kept, other = entry("given"), entry(other_state)
    other.note_as_seen([OBJECTION])
    absorb(kept, other)
    assert kept.origin.seen == seen


@pytest.mark.parametrize(
    ("state", "is_in_document", "states"),
    [
        ("given", [False, True], ["given", "copied"]),
        ("document", [False, True], ["copied", "document"]),
        ("document", [False, False], ["document", "copied"]),
    ],
)
def test_one_of_the_split_entries_keeps_the_approval(state, is_in_document, states):
    repeats = {entry(state): is_translated for is_translated in is_in_document}
    share_out(repeats)
    assert [repeat.state for repeat in repeats] == states
