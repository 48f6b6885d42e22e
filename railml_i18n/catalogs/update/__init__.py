"""Bringing entries up to date with a new version of a document."""
