"""What a system is worth: technical, economic and environmental indicators."""
