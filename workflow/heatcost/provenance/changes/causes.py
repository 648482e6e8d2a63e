"""Why a correlation moved: the rows, settings and files that changed and that it depends on."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from functools import cached_property, reduce
from operator import getitem
from typing import Any

import pandas as pd

from heatcost.costs.correlation import Correlation
from heatcost.costs.projects.settings import KNOWN_TOTALS
from heatcost.messages import counted
from heatcost.provenance.changes.changed_rows import (
    GROUPING,
    PROJECTS,
    QUOTES,
    RowKind,
    changed_rows,
)
from heatcost.provenance.changes.snapshot import Snapshot, setting_changes
from heatcost.quotes.normalising import MONEY_FACTORS
from heatcost.workspace.config import PRESENTATION, Config

MOST_ROWS_NAMED = 20
INFLATION_KEYS = ("price_year", "price_index", "price_index_area", "inflation_beyond_index_pct")
PROJECT_KEYS_OF_NO_LINE = ("files", "exclude", "table_sizes", "sum_tolerance")
# What follows these starts of a cause can be the name of a file or row, or the user's own words.
PRIVATE_START = re.compile(
    r"setting (quotes|monitoring|projects\.(files|exclude|categories\.\w+\.exclude))\b"
    r"|file raw_data/(quotes|projects|monitoring)/"
)


@dataclass(frozen=True)
class Causes:
    """The changes of input between a release and now, in words, by what they can have moved.

    `anonymous` causes name no row and no file of data, so that they may be handed in.
    """

    before: Snapshot
    after: Snapshot
    anonymous: bool = False
    _rows: dict[RowKind, pd.DataFrame] = field(default_factory=dict, repr=False)
    _of_groups: dict[object, list[str]] = field(default_factory=dict, init=False, repr=False)

    @property
    def sides(self) -> tuple[Snapshot, Snapshot]:
        return self.before, self.after

    @property
    def rows(self) -> dict[RowKind, pd.DataFrame]:
        """The quotes and the projects that changed, as `changed_rows` gives them."""
        for kind in {QUOTES, PROJECTS} - self._rows.keys():
            self._rows[kind] = changed_rows(self.before, self.after, kind)
        return self._rows

    def of_correlation(self, old: Correlation | None, new: Correlation | None) -> list[str]:
        """List each change that a correlation depends on. It is None on a side that lacks it."""
        one = new or old
        assert one is not None
        if one.basis == "published":
            return list(self._of_published(old, new))
        if one.category:
            return list(self.of_projects(one.row_basis, one.category, one.method))
        return list(self._of_quotes(one))

    def as_text(self, causes: list[str]) -> str:
        """Join some causes. If there are none, name every changed input, or else the code."""
        causes = causes or self._changed_inputs
        if self.before.inputs["code"] != self.after.inputs["code"] and not causes:
            return "the code of heatcost or of a library changed"
        if self.anonymous:
            causes = list(map(_without_names, causes))
        return (
            "; ".join(dict.fromkeys(causes)) or "no input changed; the machines' arithmetic differs"
        )

    @cached_property
    def _changed_inputs(self) -> list[str]:
        sections = [name for name in Config.model_fields if name not in PRESENTATION]
        settings = [one for name in sections for one in self.changed_settings(name)]
        return settings + self.changed_files("")

    def changed_settings(self, key: str) -> list[str]:
        """List the changes within a section or key of the config, such as `money.currency`."""
        old, new = (reduce(getitem, key.split("."), side.settings) for side in self.sides)
        return list(setting_changes(old, new, key))

    def changed_files(self, *starts: str) -> list[str]:
        """List the changed raw files whose paths within `raw_data/` have one of these starts."""
        old, new = self.before.inputs["files"], self.after.inputs["files"]
        return [
            f"file {name} {'removed' if name not in new else 'edited' if name in old else 'added'}"
            for name in self.before.files_unlike(self.after)
            if name.startswith(tuple(f"raw_data/{start}" for start in starts))
        ]

    def changed_money(
        self, factors: Collection[str] = MONEY_FACTORS, currencies: Collection[str] = ()
    ) -> Iterator[str]:
        """Yield what can have moved these factors, for prices in these currencies or in any."""
        if "vat_factor" in factors:
            yield from self.changed_files("reference/vat_rates")
        if "exchange_factor" in factors:
            yield from self.changed_settings("money.currency")
            for change in self.changed_settings("money.fixed_exchange_rates"):
                if not currencies or any(f".{currency}:" in change for currency in currencies):
                    yield change
        if "inflation_factor" in factors:
            for key in INFLATION_KEYS:
                yield from self.changed_settings(f"money.{key}")
            yield from self.changed_files(*(side.config.money.index_file for side in self.sides))

    def _of_published(self, old: Correlation | None, new: Correlation | None) -> Iterator[str]:
        def printed(one: Correlation | None) -> object:
            is_dated = one and "price_year" not in one.assumptions
            return one and (one.model, repr((one.n, one.currency, is_dated and one.price_year)))

        if printed(old) != printed(new):
            yield from self.changed_files("published/")
        if old and new and old.assumptions != new.assumptions:
            yield from self.changed_settings("published")
        if old and new and old.to_study_money != new.to_study_money:
            yield from self.changed_money(currencies=[new.currency])

    def _of_quotes(self, one: Correlation) -> Iterator[str]:
        yield from self._of_rows(
            QUOTES, dict(zip(GROUPING, [*one.subject, one.row_basis], strict=True))
        )
        yield from self._choices("fitting", one)
        yield from (
            text for text in self.changed_settings("components") if f".{one.component}." in text
        )
        if one.basis == "blended":
            yield from self._choices("blending", one)
            old, new = (
                {piece.correlation: piece for piece in side.correlations if _informs(piece, one)}
                for side in self.sides
            )
            for name in sorted(old.keys() | new.keys()):
                pair = old.get(name), new.get(name)
                if (pair[0] or pair[1] or one).subject == one.subject:
                    yield from self._of_published(*pair)
                elif len({piece and piece.relative_scatter for piece in pair}) > 1:
                    yield from self.changed_files("published/")

    def _choices(self, section: str, one: Correlation) -> Iterator[str]:
        """Compare what the rules of a section choose for this correlation's subject."""
        old, new = (
            getattr(side.config, section)
            .choice_for(*one.subject)
            .model_dump(exclude={"preferred_basis"})
            for side in self.sides
        )
        return setting_changes(old, new, section)

    def of_projects(self, row_basis: str, category: str, method: str) -> Iterator[str]:
        """Yield each change that the line of a project's category or total depends on."""
        yield from self._of_rows(PROJECTS, {"row_basis": row_basis})
        is_part = category in self.after.config.projects.categories
        own_only = is_part and method != "share_of_total"
        skipped = [f"projects.{key}" for key in (*PROJECT_KEYS_OF_NO_LINE, "level")]
        skipped += ["projects.known_totals"] if category != KNOWN_TOTALS else []
        for change in self.changed_settings("projects"):
            key = change.removeprefix("setting ")
            is_own = key.startswith(
                (f"projects.categories.{category}.", "projects.size_unit", "projects.name")
            )
            if not key.startswith(tuple(skipped)) and (is_own or not own_only):
                yield change

    def _of_rows(self, kind: RowKind, group: dict[str, str]) -> list[str]:
        """Many results rest on the same group of rows, so each group is searched once."""
        if (key := (kind, *group.values())) not in self._of_groups:
            self._of_groups[key] = list(self._search_rows(kind, group))
        return self._of_groups[key]

    def _search_rows(self, kind: RowKind, group: dict[str, str]) -> Iterator[str]:
        rows = self.rows[kind]
        was_in, is_in = (
            (rows[[f"{name}_{side}" for name in group]] == list(group.values())).all(axis="columns")
            for side in ("before", "after")
        )
        rows = rows[(was_in | is_in) & rows["is_fitted"]]
        yield from self._events(kind, rows[rows["event"] != ""])
        moved = [name for name in MONEY_FACTORS if rows[f"{name}_moved"].any()]
        yield from self.changed_money(moved, set(rows["original_currency_after"]))
        files = {
            file.removeprefix("projects/")
            for side in ("before", "after")
            for file in rows[f"file_{side}"]
        }
        yield from self._mappings(kind, files - {""})

    def _events(self, kind: RowKind, rows: pd.DataFrame) -> Iterator[str]:
        if self.anonymous:
            for event, count in sorted(rows["anonymous_event"].value_counts().items()):
                yield f"{counted(count, kind.noun)} {event}"
            return
        for name, event in rows[["name", "event"]].head(MOST_ROWS_NAMED).itertuples(index=False):
            yield f"{kind.noun} {name} {event}"
        if len(rows) > MOST_ROWS_NAMED:
            yield f"{len(rows) - MOST_ROWS_NAMED:,} more {kind.noun}s, each in a row of its own"

    def _mappings(self, kind: RowKind, files: set[str]) -> Iterator[str]:
        """Compare the config's entries for these files."""

        def entries(side: Snapshot) -> dict[str, Any]:
            return {
                ":".join(filter(None, [entry.file, entry.sheet])): entry.model_dump(
                    exclude={"file", "sheet", "caveat", "public"}, exclude_defaults=True
                )
                for entry in getattr(side.config, kind.table).files
                if any(entry.matches(file) for file in files)
            }

        return setting_changes(entries(self.before), entries(self.after), f"{kind.table}.files")


def _without_names(cause: str) -> str:
    start = PRIVATE_START.match(cause)
    return f"{start[0].replace('file ', 'a file in ')} changed" if start else cause


def _informs(piece: Correlation, blend: Correlation) -> bool:
    """Tell whether a published line can be the blend's prior, or lend it its scatter."""
    is_related = piece.subject == blend.subject or piece.relative_scatter > 0
    return piece.basis == "published" and is_related
