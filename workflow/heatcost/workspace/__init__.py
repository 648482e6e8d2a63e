"""A user's study: its folder, its config, and making and upgrading one."""
