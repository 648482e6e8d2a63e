"""Running the project cost method, apart for observed and for synthetic projects."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from heatcost.costs.correlation import Correlation
from heatcost.costs.cost_model import CostModel
from heatcost.costs.diagnostics import Checks
from heatcost.costs.findings import Finding, quality_of
from heatcost.costs.projects import tables
from heatcost.costs.projects.categories import CategoryLine, Key, fit_costs
from heatcost.costs.projects.checks import check_mean, check_set_rule, check_total
from heatcost.costs.projects.exposures import ProjectExposures
from heatcost.costs.projects.portfolio import Portfolio
from heatcost.costs.projects.settings import KNOWN_TOTALS, TOTAL, Projects, shares_id
from heatcost.costs.refitting import provenance_of
from heatcost.costs.regression import NoFit, Regression
from heatcost.costs.settings import Thresholds
from heatcost.messages import listing, suggestion
from heatcost.quotes.row_names import row_names

SEVERAL_COUNTRIES = "several"


@dataclass
class Allocation:
    """The results of the project cost method: its lines, the rows of its tables, and notices."""

    correlations: list[Correlation] = field(default_factory=list)
    diagnostics: list[tables.Row] = field(default_factory=list)
    costs: list[tables.Row] = field(default_factory=list)
    shares: list[tables.Row] = field(default_factory=list)
    checks: list[tables.Row] = field(default_factory=list)
    exposures: list[tables.Row] = field(default_factory=list)
    notices: list[str] = field(default_factory=list)


def portfolios(projects: pd.DataFrame, settings: Projects) -> Iterator[Portfolio]:
    """Yield the observed and the synthetic projects, each in an order that the values decide."""
    used = projects.assign(name=row_names(projects, "project_id"))[projects["excluded"] == ""]
    order = ["size", *used.filter(regex="^cost_").select_dtypes(float), "project_id"]
    for basis in ("observed", "synthetic"):
        if len(rows := used[used["row_basis"] == basis]):
            yield Portfolio(rows.sort_values(order).reset_index(drop=True), settings)


def allocate(projects: pd.DataFrame, settings: Projects, limits: Thresholds) -> Allocation:
    """Fit each cost category, sum the categories to totals, and check both against the projects.

    Parameters
    ----------
    projects : The normalised rows of `read_projects`.
    settings : The categories, and the rule that gives each its line.
    limits : The limits of the diagnostics.
    """
    found = Allocation(notices=list(_idle_settings(projects, settings)))
    for portfolio in portfolios(projects, settings):
        exposures = ProjectExposures(portfolio)
        recorder = _Recorder(portfolio, exposures, limits, found)
        for line in portfolio.lines.values():
            recorder.add_category(line)
        for source in portfolio.members if portfolio.lines else []:
            recorder.add_total(source)
        recorder.add_known_totals()

        basis = {"row_basis": recorder.row_basis}
        costs = tables.project_costs(portfolio, recorder.id_of)
        found.costs += costs.to_dict("records")
        found.shares += [basis | row for row in tables.cost_shares(portfolio)]
        checks = [*tables.total_checks(costs), *tables.imputation_checks(portfolio)]
        found.checks += [basis | row | {"level": settings.level} for row in checks]
        of_tables = exposures.of_tables()
        found.exposures += [one.as_row(shares_id(recorder.row_basis)) for one in of_tables]
    return found


@dataclass(frozen=True)
class _Recorder:
    """Adds a portfolio's lines to `found`, as correlations with their findings."""

    portfolio: Portfolio
    exposures: ProjectExposures
    limits: Thresholds
    found: Allocation
    findings: dict[Key, list[Finding]] = field(default_factory=dict)

    @property
    def row_basis(self) -> str:
        return str(self.portfolio.projects["row_basis"].iloc[0])

    def id_of(self, key: Key) -> str:
        suffix = "synthetic" if self.row_basis == "synthetic" else ""
        return "-".join(filter(None, [self.portfolio.settings.name, *key, suffix]))

    def add_category(self, part: CategoryLine) -> None:
        key, rule = part.key, part.rule
        if part.problem:
            text = f"No line: {part.problem.replace('quote', 'project')}."
            self._report(key, [Finding("no_line", "poor", text, "Get costs, or state a rule.")])
        elif part.fit and rule.kind == "line":
            self._add_fit(key, part.fit, part.projects)
        elif part.fit:
            findings = list(check_mean(self._checks(part.fit, part.projects)))
            self._add(key, part.fit.model, part.projects, findings, method="mean")
        else:
            observed = self.portfolio.regular[key.category].to_numpy()
            findings = list(check_set_rule(observed, self.portfolio.by_rule(part)))
            total = self.portfolio.totals.get(key.heat_source)
            if line := part.line or (total and total.scaled(part.share)):
                rule_text = f"{100 * part.share:g} % of the total" if part.share else "A constant"
                details = {"method": rule.kind, "note": f"{rule_text}, set in the config"}
                # With nothing against it, a rule is still not known to be sound.
                self._add(
                    key,
                    line,
                    part.projects,
                    findings,
                    **details | ({} if findings else {"quality": ""}),
                )

    def add_total(self, source: str) -> None:
        key, parts = Key(TOTAL, source), self.portfolio.parts(source)
        if source not in self.portfolio.totals:
            lacking = listing([name for name, part in parts.items() if not part or part.problem])
            text = f"No total for {source or 'an unknown heat source'}: no line for {lacking}."
            self._report(key, [Finding("no_line", "poor", text, "A missing cost is never zero.")])
            return
        portfolio, members = self.portfolio, self.portfolio.members[source]
        own = [part for part in parts.values() if part]
        findings = check_total(
            portfolio.totals[source],
            {self.id_of(part.key): self.findings.get(part.key, []) for part in own},
            portfolio.projects["size"].to_numpy()[members],
            np.where(portfolio.is_irregular, np.nan, portfolio.known_totals)[members],
            portfolio.settings.level,
            self.limits,
        )
        fitted = np.unique(np.concatenate([part.projects for part in own]))
        note = "The sum of the categories' lines, with a bootstrap over their projects"
        self._add(key, portfolio.totals[source], fitted, list(findings), method="sum", note=note)

    def add_known_totals(self) -> None:
        """Add one line through all known totals, which needs no categories."""
        totals, key = self.portfolio.known_totals, Key(KNOWN_TOTALS, "")
        known = np.flatnonzero(np.isfinite(totals) & ~self.portfolio.is_irregular)
        sizes = self.portfolio.projects["size"].to_numpy()
        try:
            fit = fit_costs(sizes[known], totals[known], self.portfolio.settings.known_totals)
        except NoFit as reason:
            text = f"No line through the known totals: {str(reason).replace('quote', 'project')}."
            self._report(key, [Finding("no_line", "note", text, "Get projects of other sizes.")])
        else:
            self._add_fit(key, fit, known)

    def _checks(self, fit: Regression, projects: np.ndarray) -> Checks:
        names = self.portfolio.projects["name"].iloc[projects].tolist()
        return Checks(fit, self.limits, names.__getitem__, noun="project")

    def _add_fit(self, key: Key, fit: Regression, projects: np.ndarray) -> None:
        diagnosis = self._checks(fit, projects).diagnose()
        self._add(
            *(key, fit.model, projects, diagnosis.findings),
            method=fit.choice.method,
            r_squared=fit.r_squared,
            leave_one_out_error=diagnosis.leave_one_out_error,
            power_law_error=diagnosis.power_law_error,
        )

    def _add(
        self,
        key: Key,
        line: CostModel,
        projects: np.ndarray,
        findings: list[Finding],
        **details: Any,
    ) -> None:
        rows, settings = self.portfolio.projects, self.portfolio.settings
        behind = projects if len(projects) else np.arange(len(rows))
        countries = rows["country"].iloc[behind].unique()
        judged: dict[str, Any] = {"n": len(projects), "quality": quality_of(findings)}
        # A line is also checked against projects that it was not fitted to.
        judged["is_private"] = not rows["public"].all()
        correlation = Correlation(
            correlation=self.id_of(key),
            curve=self.id_of(key),
            component=settings.name,
            country=countries[0] if len(countries) == 1 else SEVERAL_COUNTRIES,
            scope="installed",
            basis="refit",
            model=line,
            level=settings.level,
            **key._asdict() | provenance_of(rows, behind, "projects") | judged | details,
        )
        self.found.correlations.append(correlation)
        exposures = self.exposures.of_line(key, line)
        self.found.exposures += [one.as_row(correlation.correlation) for one in exposures]
        self._report(key, findings)

    def _report(self, key: Key, findings: list[Finding]) -> None:
        self.findings[key] = findings
        self.found.diagnostics += [
            finding.as_row(self.id_of(key)) | {"row_basis": self.row_basis} for finding in findings
        ]


def _idle_settings(projects: pd.DataFrame, settings: Projects) -> Iterator[str]:
    """Name the ids and heat sources in the config that look mistyped."""
    names = set(row_names(projects, "project_id"))
    ruled = {source for category in settings.categories.values() for source in category.sources}
    sources = set(projects["heat_source"].unique())
    for name, category in settings.categories.items():
        for excluded in sorted(category.exclude.keys() - names):
            yield (
                f"`projects.categories.{name}.exclude` names '{excluded}', but no valid row has "
                f"that project_id{suggestion(excluded, sorted(names))}"
            )
    for source in sorted(sources - ruled):
        if nearest := suggestion(source, sorted(ruled - sources), typos_only=True):
            yield f"The heat source '{source}' has no rule of its own in the config{nearest}"
