"""Entries, matching, memory and approval. Nothing here knows a file format."""
