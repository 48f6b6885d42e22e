"""Workbooks, CSV files and GTFS feeds."""
