"""`suggest`: drafts for what is left to translate."""
