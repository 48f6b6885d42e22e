"""Bytes: safe files, archives, encodings, the guarded XML parser and limits. Nothing here knows railML or PO."""
