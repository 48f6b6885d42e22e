"""railML: versions, scanning, splicing and schema validation. Nothing here knows PO."""
