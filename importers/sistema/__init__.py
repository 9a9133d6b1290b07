"""The tables of a SISTEMA file, and its spellings."""
