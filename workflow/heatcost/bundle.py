"""Where the rules and the embedded study lie, in a checkout or in an installed wheel."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parent
BUNDLE = PACKAGE / "bundled" if (PACKAGE / "bundled").is_dir() else PACKAGE.parents[1]
SCRIPTS = BUNDLE / "workflow" / "scripts"


def workflow_file() -> str:
    """The file that a study's Snakefile includes. It defines the rules and `TARGETS`."""
    return str(BUNDLE / "workflow" / "rules" / "study.smk")
