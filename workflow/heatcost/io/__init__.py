"""Tables, time series, weather and settings, read as people save them."""
