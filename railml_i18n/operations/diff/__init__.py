"""What passengers will see that they did not see last time."""
