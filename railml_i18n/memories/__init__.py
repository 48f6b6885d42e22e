"""What a list or memory offers for a text."""
