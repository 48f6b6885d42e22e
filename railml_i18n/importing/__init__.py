"""What a returned row does to a catalog."""
