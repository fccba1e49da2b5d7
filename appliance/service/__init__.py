"""The daemon: its loop, its devices, its control socket and its installation."""
