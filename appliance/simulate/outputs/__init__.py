"""The far ends of the outputs, written from their protocols' tables and not from the drivers."""
