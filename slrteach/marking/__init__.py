"""What a lecturer runs: read a download, mark it, find whose each file is, and write the marks and the feedback."""
