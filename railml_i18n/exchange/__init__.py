"""Ways out of a catalog and back, for people who never open a PO file. Each format reads and writes `Row`s."""
