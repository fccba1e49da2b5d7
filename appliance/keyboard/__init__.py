"""Which keys give which characters. Tables only, shared by the settings and the drivers."""
