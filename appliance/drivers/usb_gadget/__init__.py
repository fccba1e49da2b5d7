"""The USB gadget itself. The units use this at boot and after a crash, so it imports little."""
