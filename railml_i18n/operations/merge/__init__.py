"""`merge`: from catalogs back into a document."""
