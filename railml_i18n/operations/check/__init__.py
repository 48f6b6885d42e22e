"""`check`: the faults of catalogs and documents."""
