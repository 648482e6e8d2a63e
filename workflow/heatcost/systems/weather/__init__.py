"""Generated weather, from a site's monthly statistics."""
