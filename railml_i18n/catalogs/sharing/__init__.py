"""One folder for several documents: its keys, the texts that go into it, and taking over other folders."""
