"""The TRI-HP systems in their blocks of flats, beside the project's published figures."""
