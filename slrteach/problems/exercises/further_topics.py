"""Keys."""

from slrteach.problems.problem import Exercises

EXERCISES: Exercises = {}
