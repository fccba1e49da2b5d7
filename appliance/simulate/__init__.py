"""A simulated person and device emulators, for the demo and the tests."""
