"""The keys to the chapters' closing exercises. Their wording, hints and solutions are in the notebooks."""
