"""SISTEMA project files. Written from third parties' descriptions, and untested against the program."""
