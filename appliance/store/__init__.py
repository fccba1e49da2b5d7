"""Profiles and recordings on disk."""
