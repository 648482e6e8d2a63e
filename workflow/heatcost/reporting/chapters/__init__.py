"""What each part of a study says in the artefacts: its findings, tables, equations and figures."""
