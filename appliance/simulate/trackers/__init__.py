"""Eye trackers, written from their protocols."""
