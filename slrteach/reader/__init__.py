"""`slr.read_table`: a user's own file as a table, however it was saved."""
