"""XLIFF, TMX and TBX."""
