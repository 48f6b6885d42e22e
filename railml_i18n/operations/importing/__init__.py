"""`import`: from a returned file into the catalogs."""
