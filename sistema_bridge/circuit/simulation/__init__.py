"""The circuit as a frozen model, and the machine run on it with and without faults."""
