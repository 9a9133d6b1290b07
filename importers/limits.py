"""How much a reader accepts. Each is far above real files, and listed in docs/limits.md."""

MEGABYTE = 1024 * 1024
FILE_BYTES = 512 * MEGABYTE
SMALL_FILE_BYTES = 16 * MEGABYTE  # project files and profiles
ARCHIVE_MEMBERS = 100_000
ARCHIVE_RATIO = 200  # unpacked to packed, for members of more than 8 MB
TABLE_ROWS = 2_000_000
TABLE_COLUMNS = 1_000  # the length of a cell is limited by the csv module
HEADER_WITHIN_ROWS = 60
NESTING = 100  # of S-expressions and of sheets within sheets
SHEET_INSTANCES = 10_000
BUS_MEMBERS = 4_096
PDF_PAGES = 5_000
PDF_PAGE_OBJECTS = 300_000  # paths, texts and pictures of one page, and its letters too
PDF_BOOKMARKS = 500_000  # that are compared with the drawing
