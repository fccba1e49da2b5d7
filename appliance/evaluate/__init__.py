"""Calibration from recordings, replay, and the figures that come of them."""
