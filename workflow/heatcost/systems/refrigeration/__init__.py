"""From a refrigerant's properties to a heat pump's map."""
