"""A study's folder: its layout, making one, and what each stage of it depends on."""
