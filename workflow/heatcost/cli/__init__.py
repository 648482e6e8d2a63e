"""The `heatcost` command. Each command imports what it needs, so that `--help` answers at once."""

import sys

from heatcost.cli.commands import app
from heatcost.console import spell_missing_signs
from heatcost.messages import InputError, system_fault


def main() -> None:
    spell_missing_signs()
    try:
        app()
    except InputError as error:
        sys.exit(f"Error: {error}")
    except OSError as error:
        sys.exit(f"Error: {system_fault(error)}")
