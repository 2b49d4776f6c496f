"""The catalogue of data sets, and the reader for users' files."""
