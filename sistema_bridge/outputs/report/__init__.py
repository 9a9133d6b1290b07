"""The report for the technical file, as HTML or PDF."""
