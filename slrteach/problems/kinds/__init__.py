"""The kinds of problem, in a module for each chapter."""
