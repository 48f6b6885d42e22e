"""A module for each family of findings."""
