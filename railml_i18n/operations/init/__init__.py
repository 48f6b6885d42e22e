"""`init`: a first look at documents, and a configuration for them."""
