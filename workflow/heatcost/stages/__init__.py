"""The work of each rule: from its settings and input tables to its result tables."""
