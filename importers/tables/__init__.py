"""CSV files and workbooks as a spreadsheet shows them."""
