"""The next questions: why this level, how to reach the required one, and what changed."""
