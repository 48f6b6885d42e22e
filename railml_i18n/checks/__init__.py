"""What `check` finds in translations."""
