"""PO catalogs: reading, writing, updating, memory and checks. Nothing here knows XML."""
