"""Tests against a real kernel and a real systemd."""
