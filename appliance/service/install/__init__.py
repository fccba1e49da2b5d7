"""Putting the appliance on a system, and taking it off."""
