"""One function for each command. The package itself names those that are public."""
