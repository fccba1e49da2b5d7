"""Devices by role. Bytes in and out; no decisions."""
