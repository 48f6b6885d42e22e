"""The configured documents as one: their folders, stations and outputs, and one transaction."""
