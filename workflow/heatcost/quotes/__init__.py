"""From quote files to validated prices in the study's units and money."""
