"""The operations of the public API. They join documents and catalogs, and print nothing."""
