"""Boards and the text typed on them."""
