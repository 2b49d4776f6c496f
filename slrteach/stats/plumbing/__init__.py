"""What the topics share: checks on input, guards against rounding, and the bases of their results."""
