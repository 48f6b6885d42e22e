"""Questions about a catalog. Nothing here changes one."""
