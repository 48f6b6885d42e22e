"""The review page: one HTML file with all languages side by side."""
