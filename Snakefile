# A heatcost study. Its settings are in config/config.yaml, and its rules come with the package.

from heatcost import workflow_file


include: workflow_file()


rule all:
    default_target: True
    input:
        TARGETS,
