"""Bytes to rows or records, and back. Nothing here changes a catalog."""
