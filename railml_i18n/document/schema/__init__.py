"""Validating against the user's copy of the railML schemas, offline and without a tree."""
