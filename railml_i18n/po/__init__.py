"""The PO format, and the folder of catalogs."""
