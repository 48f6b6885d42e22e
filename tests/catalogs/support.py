"""Entries for the tests of functions that need no catalog."""

from railml_i18n.catalogs.catalog import Entry
from railml_i18n.catalogs.origin import State
from railml_i18n.model import Key


def entry(state, translation="Arrêt", *, fuzzy_reason="", is_obsolete=False):
    made = Entry(Key("a/text"), "Halt", is_obsolete=is_obsolete)
    made.put(State(state), translation, fuzzy_reason)
    return made
