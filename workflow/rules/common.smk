# What all rules share. Each names its raw files, the settings that its job gets, and its outputs.
# Two more params close the gaps in Snakemake's own checks: the hash of the raw files' contents, and
# the hash of all code that the job's script imports.

import sys
from pathlib import Path

from heatcost.bundle import SCRIPTS, STUDIES
from heatcost.stages.job import config_options
from heatcost.workspace import layout
from heatcost.workspace.declaring import code_of, content_hash, names_hash, raw, stage
from heatcost.workspace.layout import FIGURES, LOGS, RECORDS, STAGES, TABLES
from heatcost.workspace.settings import Settings

CONFIG_FILES, OVERRIDES = workflow.overwrite_configfiles, workflow.config_settings.config
SETTINGS = Settings.load(CONFIG_FILES, OVERRIDES)
RAW = SETTINGS.raw_files
# For the user's own rules, which read `config["user"]` or any other section.
config.update(SETTINGS.config.model_dump(mode="json"), user=SETTINGS.config.user)

# `script:` does not quote the path of Python, and so fails in a folder like "Ana's study".
PYTHON = sys.executable
CONFIG_OPTIONS = config_options(CONFIG_FILES, OVERRIDES)
RUN_SCRIPT = (
    "{PYTHON:q} -P -m heatcost.stages.launching {rule} {CONFIG_OPTIONS:q} --threads {threads}"
    " --settings {params.settings:q} --log {log:q} --outputs {output:q}"
)
RUN_SCRIPT_ON_TABLES = " ".join([RUN_SCRIPT, "--tables {input.tables:q}"])

# Each stage adds its outputs, from which the result tables and the report are made.
STAGE_TABLES = []


def paper_code(*names):
    """List the files with these names in the folders of the included papers."""
    return [
        path for paper in SETTINGS.papers for name in names for path in (STUDIES / paper).glob(name)
    ]


def unless_done(marker):
    """Give an input function that runs the job which makes `marker`, if that file is missing.

    Snakemake itself minds a missing output only if it is a target, or if another job must read it.
    """

    def no_input(wildcards):
        if not Path(name := marker.as_posix().format(**wildcards)).exists():
            workflow.dag.forcefiles.add(name)
        return []

    return no_input
