"""The workbench: a local page that shows an assessment, and writes the answers to the project file."""
