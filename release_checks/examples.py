"""Synthetic files for the names that the manual's commands use. No number here is real."""

import csv
import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import datetime, timedelta
from pathlib import Path

import openpyxl

PRICES_BY_SIZE = {8: 9_400, 12: 10_300, 16: 12_800, 22: 14_100, 30: 18_600, 40: 21_500}
QUOTES = [
    {
        **{"quote_id": f"synthetic-{size}", "component": "heat_pump_brine", "country": "CH"},
        **{"size": size, "size_unit": "kW", "price": price, "currency": "EUR", "price_year": 2020},
        **{"vat": "excluded", "scope": "equipment", "source": "synthetic"},
        "row_basis": "synthetic",
    }
    for size, price in PRICES_BY_SIZE.items()
]


def write_quotes(path: Path) -> None:
    _write(path, QUOTES)


def _write_site(path: Path) -> None:
    """Two days on either side of a month's end."""
    times = (datetime(2024, 5, 30) + timedelta(hours=hour) for hour in range(96))
    sun = [max(0.0, -math.cos(math.pi * hour / 12)) for hour in range(24)]
    rows = (
        {"Timestamp": time, "Generation": round(5 * sun[time.hour], 2), "Consumption": 1.5}
        for time in times
    )
    _write(path, rows)


def _write_history(path: Path) -> None:
    """Two sensors in one column, as Home Assistant exports them."""
    start = datetime(2024, 1, 15)
    rows = (
        {"entity_id": sensor, "state": watts, "last_changed": start + timedelta(hours=hour)}
        for sensor, watts in {"sensor.hp_power": 500, "sensor.hp_heat": 1750}.items()
        for hour in range(24)
    )
    _write(path, rows)


def _write_flows(path: Path) -> None:
    investment = {"year": 0, "cash_flow": -10_000, "category": "investment"}
    savings = [{"year": year, "cash_flow": 900, "category": "savings"} for year in range(1, 21)]
    _write(path, [investment, *savings])


def _write_certificates(path: Path) -> None:
    """One reversible unit, with the columns of both `scop` and `seer`."""
    row: dict[str, object] = {"model": "synthetic", "climate": "average", "prated_kw": 10}
    row |= {"tbiv_c": -7, "tol_c": -10, "pdesignc_kw": 10}
    row |= dict.fromkeys(["poff_w", "pto_w", "psb_w", "pck_w"], 15)
    heating = {"m7": (8.8, 3), "2": (5.4, 4), "7": (3.5, 5), "12": (3, 6)}
    for test, (capacity_kw, cop) in (heating | {"tbiv": (8.8, 3), "tol": (8, 2.6)}).items():
        row |= {f"pdh_{test}": capacity_kw, f"cop_{test}": cop}
    for outdoor_c, capacity_kw, eer in [(35, 10, 3), (30, 7.4, 4), (25, 4.7, 5), (20, 3, 6)]:
        row |= {f"pdc_{outdoor_c}": capacity_kw, f"eer_{outdoor_c}": eer}
    _write(path, [row])


def _write(path: Path, records: Iterable[Mapping[str, object]]) -> None:
    rows = list(records)
    table: list[Sequence[object]] = [list(rows[0]), *(list(row.values()) for row in rows)]
    if path.suffix == ".xlsx":
        workbook = openpyxl.Workbook()
        for row in table:
            workbook.worksheets[0].append(row)
        workbook.save(path)
    else:
        with path.open("w", encoding="utf-8", newline="") as file:
            csv.writer(file).writerows(table)


EXAMPLES: dict[str, Callable[[Path], None]] = {
    **dict.fromkeys(["quotes.csv", "quotes.xlsx", "offers.csv", "offers.xlsx"], write_quotes),
    "site.csv": _write_site,
    "history.csv": _write_history,
    "flows.csv": _write_flows,
    "certificates.csv": _write_certificates,
}
