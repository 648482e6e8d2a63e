"""The technical, money and environmental indicators of TRI-HP D1.2."""
