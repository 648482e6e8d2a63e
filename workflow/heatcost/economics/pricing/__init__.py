"""From a scenario's sizes to its bill, its money, and how sure a comparison of two is."""
