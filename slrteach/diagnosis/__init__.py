"""Checks on a line or a remedy, and advice on what to do first: numbers and sentences, which `reporting` shows.

`subject` says which residuals to judge, and each assumption has a module that judges it alone. The `rival_` modules
fit other explanations of the data, and `contest` ranks them on the scale in `explanation`. The `remedy_` modules have
the words and the code for each, `advice` puts those in order, and `findings` gathers it all.
"""
