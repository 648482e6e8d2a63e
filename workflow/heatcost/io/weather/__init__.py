"""Weather files, and the year of hourly weather that they hold."""
