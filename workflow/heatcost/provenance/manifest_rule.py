"""The inputs and params of the rule `write_manifest`, read from Snakemake's rules and jobs.

Snakemake asks for them after it has read the whole Snakefile, so they see the user's own rules.
"""

import json
import re
import sys
from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any

from snakemake.io import IOFile, contains_wildcard, is_flagged

from heatcost.bundle import PACKAGE, SCRIPTS
from heatcost.files import hash_if_readable, value_hash
from heatcost.messages import listing
from heatcost.provenance.manifest import (
    Manifest,
    hash_files,
    hash_results,
    is_in_study,
    lies_in,
    name_in_study,
)
from heatcost.provenance.origins import present_origins
from heatcost.workspace import layout
from heatcost.workspace.settings import Settings

RULE_NAME = "write_manifest"
HEATCOST_FOLDERS = (PACKAGE, SCRIPTS.parent / "rules")
# `write_report` makes the files in these folders, although it cannot name them all as outputs.
REPORT_FOLDERS = (layout.FIGURES, layout.DOCUMENTS)
FOLDERS_OF_RESULTS = (
    *REPORT_FOLDERS,
    layout.RESULTS,
    layout.TABLES,
    layout.LATEX,
    layout.LATEX / "tables",
)
AFTER_ALL_RESULTS = (layout.REPORT.as_posix(), layout.MANIFEST.as_posix())
SCRIPT_IN_COMMAND = re.compile(r"[\w./-]+\.(?:py|R|r|Rmd|qmd|jl|m|sh|ipynb)\b")


class ManifestRule:
    """The input functions and param functions of `write_manifest`, for one Snakemake `workflow`."""

    def __init__(self, workflow: Any, settings: Settings) -> None:
        self.workflow = workflow
        self.settings = settings
        # Jobs are collected, because Snakemake drops a finished checkpoint from its graph.
        self.jobs: set[Any] = set()
        self.earlier_jobs: set[Any] = set()

    def results(self, wildcards: Any) -> list[str]:
        """List what the default target asks for, and have any edited result made again.

        A rule that reads the manifest runs after it, so its other inputs stand in for its outputs.
        """
        self._refuse_folders_as_inputs()
        self.workflow.dag.forcefiles.update(self._outputs_to_force)
        later = self._rules_from_manifest_on()
        target = self.workflow.get_rule(self.workflow.default_target)
        wanted = [name for name in target.expand_input({})[0] if Path(name) != layout.FIGURES]
        wanted += [
            name
            for rule in later
            if any(map(rule.is_producer, wanted))
            for name in rule.input
            if isinstance(name, str) and not contains_wildcard(name)
        ]
        return [name for name in wanted if not any(rule.is_producer(name) for rule in later)]

    def origins(self, wildcards: Any, input: Any) -> list[str]:
        """Give the manifest without its outputs as lines of JSON: an argument has a size limit.

        Snakemake does not track a param that takes `input`, which keeps it out of the log.
        """
        return json.dumps(vars(self._with_own_rules()), indent=0).splitlines()

    def origins_hash(self, wildcards: Any) -> str:
        """Hash the origins, so that the manifest is written again when any of them changes."""
        return value_hash(vars(self._with_own_rules()))

    @cached_property
    def _origins(self) -> Manifest:
        return present_origins(self.settings)

    def _with_own_rules(self) -> Manifest:
        dag = self.workflow.dag
        last = [job for job in dag.jobs if job.rule.name == RULE_NAME]
        self.earlier_jobs.update(dag.bfs(dag.dependencies, *last))
        self.jobs.update(dag.jobs)
        earlier = self.earlier_jobs
        own = [job for job in self.jobs if not lies_in(job.rule.snakefile, HEATCOST_FOLDERS)]
        made = {name_in_study(path) for job in self.jobs for path in job.output}
        read = {name_in_study(path) for job in own if job in earlier for path in job.input}
        kept = {
            name_in_study(path): job in earlier and is_in_study(path)
            for job in own
            for path in job.output
            if not is_flagged(path, "temp")
        }
        recorded = {name for name, is_recorded in kept.items() if is_recorded}
        code = [file.get_path_or_uri(secret_free=True) for file in self.workflow.included]
        code += [script for job in own for script in _scripts(job)]
        code = [name_in_study(path) for path in code if not lies_in(path, HEATCOST_FOLDERS)]
        return replace(
            self._origins,
            own_code=hash_files(name for name in code if name not in made),
            own_inputs=hash_files(name for name in read - made if not _is_result(name)),
            own_outputs=sorted(recorded),
            unrecorded=sorted(kept.keys() - recorded),
        )

    def _refuse_folders_as_inputs(self) -> None:
        """No rule makes a folder of results, so a rule that waits only for one would go stale."""
        for rule in self.workflow.rules:
            inputs = {name_in_study(name) for name in rule.input if isinstance(name, str)}
            folders = [name for name in sorted(inputs) if Path(name) in FOLDERS_OF_RESULTS]
            if folders and rule.output and inputs.isdisjoint(AFTER_ALL_RESULTS):
                sys.exit(
                    f"Error: the rule {rule.name} has the folder {folders[0]} as an input, and "
                    f"would miss changes in it. Make {layout.REPORT.as_posix()} its input instead, "
                    "and name the folder only in its command"
                )

    def _rules_from_manifest_on(self) -> list[Any]:
        """Find `write_manifest`, and the rules that read its outputs, or theirs."""
        found = [self.workflow.get_rule(RULE_NAME)]
        for maker in found:
            found += [
                rule
                for rule in self.workflow.rules
                if rule not in found
                and any(isinstance(name, str) and maker.is_producer(name) for name in rule.input)
            ]
        return found

    @cached_property
    def _outputs_to_force(self) -> list[str]:
        """Find the outputs of the jobs whose results were edited or deleted since they ran."""
        if manifest := Manifest.read():
            hashes = manifest.outputs
            names = [*filter(_is_result, hashes), *manifest.own_output_hashes]
            differing = [name for name in names if hash_if_readable(Path(name)) != hashes[name]]
            written_s = layout.MANIFEST.stat().st_mtime
        else:
            differing, written_s = list(filter(_is_result, hash_results())), 0
        # A stopped run, or one for a single target, has made results that no manifest knows yet.
        altered = [name for name in differing if not self._was_made_after(name, written_s)]
        edited = sorted({name for name in altered if Path(name).exists()})
        if edited and manifest and self.workflow.is_main_process:
            names_shown = listing(edited, most=3)
            print(f"Not as the last run left it, and so made again: {names_shown}", file=sys.stderr)
        return [output for name in altered for output in _possible_outputs(name)]

    def _was_made_after(self, name: str, time_s: float) -> bool:
        """Tell whether a job made the file after that time, and nobody has written it since."""
        rule = self.workflow.get_rule(RULE_NAME)
        outputs = [IOFile(output, rule=rule) for output in _possible_outputs(name)]
        records = filter(None, map(self.workflow.persistence.metadata, outputs))
        ended_s = max((record.endtime or 0 for record in records), default=0)
        return Path(name).exists() and max(time_s, Path(name).stat().st_mtime) <= ended_s


def _possible_outputs(name: str) -> list[str]:
    """List the ways in which the rule that makes this file may declare it."""
    path = Path(name)
    report = [layout.REPORT] if lies_in(path, REPORT_FOLDERS) else []
    return [one.as_posix() for one in (path, path.absolute(), *path.parents[:-1], *report)]


def _scripts(job: Any) -> Iterator[str]:
    """Find the job's `script:` or `notebook:`, and the scripts that its `shell:` names."""
    for script in filter(None, [job.rule.script, job.rule.notebook]):
        path = Path(str(job.rule.basedir), script)
        yield path.as_posix().format(wildcards=job.wildcards, params=job.params)
    yield from SCRIPT_IN_COMMAND.findall(job.rule.shellcmd or "")


def _is_result(name: str) -> bool:
    """Tell whether heatcost's own rules make this file."""
    return lies_in(name, (layout.TABLES, *REPORT_FOLDERS, layout.REPORT, layout.AUDIT))
