"""Project costs by category, after Pieper et al. (2018), Energy Procedia 147, 358-367."""
