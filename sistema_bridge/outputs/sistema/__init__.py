"""SISTEMA projects, written."""
