"""`slr.read_table`: a user's own file as a table, however it was saved."""

# The keywords of `read_table`, which the workbench offers as menus and the command line as flags.
READING_OPTIONS = ("sep", "decimal", "encoding", "header", "sheet", "dayfirst", "missing", "dates")
