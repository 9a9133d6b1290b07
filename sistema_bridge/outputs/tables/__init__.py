"""Rows as CSV or as a workbook."""
