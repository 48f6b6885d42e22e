"""`extract`: from documents to their template and catalogs."""
