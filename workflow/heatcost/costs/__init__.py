"""Cost correlations: fitted from quotes, or copied from a publication."""
