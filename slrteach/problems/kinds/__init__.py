"""The kinds of problem, in a module for each chapter. Its `__all__` names those that it gathers from other modules."""
