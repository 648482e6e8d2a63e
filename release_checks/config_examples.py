"""Load YAML files, each on top of the settings of the study in the working directory.

It runs as a script, in the environment that is being checked.
"""

import sys
from pathlib import Path

from heatcost.io.yaml_file import read_yaml
from heatcost.messages import InputError
from heatcost.workspace import layout
from heatcost.workspace.config import Config
from heatcost.workspace.settings import Settings


def verdict(example: Path) -> str:
    try:
        content = read_yaml(example, example.name)
        if not isinstance(content, dict) or not content.keys() & Config.model_fields.keys():
            return "skipped"
        included = [layout.CONFIG.with_name(name) for name in content.pop("include", [])]
        settings = Settings.load([layout.CONFIG, *included], content)
        _ = settings.components, settings.priced, settings.papers, settings.plotted
        for sweep in settings.sweeps.values():
            sweep.validated_bills()
    except InputError as error:
        return " ".join(str(error).split())
    return "valid"


if __name__ == "__main__":
    for name in sys.argv[1:]:
        print(verdict(Path(name)))
