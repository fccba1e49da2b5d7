"""The core: timed samples and events in, commands and things to show out."""
