"""The rules that decide which translation is merged."""
