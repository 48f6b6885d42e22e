"""Reading a sentence: its words, quantities, placeholders, scripts and stations."""
