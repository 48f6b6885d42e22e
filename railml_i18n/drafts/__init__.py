"""Texts that the program makes up. None of them is ever approved."""
