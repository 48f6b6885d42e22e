"""What passengers see of a text, and putting it right."""
