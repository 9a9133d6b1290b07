"""What the report and the annotated drawing share in making a PDF."""
