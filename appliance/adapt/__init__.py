"""Classifiers, and the rules that keep them tuned."""
