from heatcost.provenance.manifest_rule import ManifestRule
from heatcost.workspace.layout import MANIFEST

MANIFEST_RULE = ManifestRule(workflow, SETTINGS)


rule start_records:
    """Mark `.snakemake/`. If that folder is lost, so are the params of old jobs, and all re-run."""
    input:
        unless_done(RECORDS),
    output:
        touch(RECORDS),
    localrule: True


rule write_manifest:
    """Record what the results are and what they were made from, and sum up the run."""
    input:
        TARGETS,
        MANIFEST_RULE.results,
    output:
        update(MANIFEST),
        touch(STAGES / "manifest.done"),
    log:
        LOGS / "write_manifest.log",
    localrule: True
    threads: 1
    resources:
        mem_mb=500,
        runtime=10,
    params:
        origins=MANIFEST_RULE.origins,
        origins_hash=MANIFEST_RULE.origins_hash,
    shell:
        "{PYTHON:q} -P {SCRIPTS:q}/write_manifest.py {log:q} {params.origins:q}"


TARGETS = [*TARGETS, *map(str, rules.write_manifest.output)]
