"""`decide` on its own, for the cases that `extract` would mend in a later step, but `merge` would not."""

from railml_i18n.catalogs.approval.decide import SEVERAL, Ruling, decide
from railml_i18n.catalogs.origin import Objection, State

from .support import entry


def outcome_of_a_copy_beside(*others):
    """The copy has a translation that nobody approves."""
    copy = entry(State.COPIED, "Orphelin")
    return decide([copy, *others])[copy]


def test_a_live_approval_goes_before_an_obsolete_one():
    obsolete = entry(State.GIVEN, "Ancien", is_obsolete=True)
    assert outcome_of_a_copy_beside(obsolete) == Ruling(State.COPIED, "Ancien")
    assert outcome_of_a_copy_beside(obsolete, entry(State.GIVEN, "Actuel")) == Ruling(State.COPIED, "Actuel")


def test_a_copy_waits_and_says_why_where_two_translations_count():
    outcome = outcome_of_a_copy_beside(entry(State.GIVEN, "Un"), entry(State.GIVEN, "Deux"))
    assert outcome == Ruling(State.WAITING, "Orphelin", SEVERAL)


def test_a_copy_takes_no_side_in_a_dispute():
    overruled, correction = entry(State.GIVEN, "Faux"), entry(State.GIVEN, "Juste")
    correction.add_objections([Objection.numbered(overruled.checksum, 1)])
    assert outcome_of_a_copy_beside(overruled, correction).state is State.WAITING
