"""Hysteresis, mixing valves, the back-up heater, and penalties for lost comfort."""

from heatcost.systems.compiling import compiled
from heatcost.systems.components.settings import Backup as BackupSettings
from heatcost.systems.structs import Struct


class Backup(Struct):
    """An electric heater that waits for the heat pump to catch up."""

    step_s: float
    most_heat_j: float
    delay_s: float
    dead_band_k: float
    waited_s: float = 0.0


def new_backup(settings: BackupSettings, step_s: float) -> Backup:
    return Backup(
        step_s=step_s,
        most_heat_j=1e3 * settings.power_kw * step_s,
        delay_s=60 * settings.delay_min,
        dead_band_k=settings.dead_band_k,
    )


@compiled
def switched(is_on: bool, starts: bool, stops: bool) -> bool:
    """Switch with hysteresis: while neither condition holds, the state stays as it is."""
    return not stops and (is_on or starts)


@compiled
def mixing_share(cold_c: float, hot_c: float, set_c: float) -> float:
    """Calculate the share of hot water in a mixing valve. It is 1 if that water is too cold."""
    if set_c <= cold_c:
        return 0.0
    return (set_c - cold_c) / (hot_c - cold_c) if hot_c > set_c else 1.0


@compiled
def backup_heat_j(backup: Backup, short_k: float, flow_j_k: float, at_once: bool) -> float:
    """Calculate the heat with which the back-up heater lifts a flow that is `short_k` too cold.

    It starts once the flow has been short by more than the dead band for the whole delay, or
    `at_once`, and stops when the heat pump alone reaches the set point.
    """
    is_on = backup.waited_s > backup.delay_s
    if short_k <= (0.0 if is_on or at_once else backup.dead_band_k):
        backup.waited_s = 0.0
        return 0.0
    backup.waited_s += backup.step_s
    share_of_step = min(max((backup.waited_s - backup.delay_s) / backup.step_s, 0.0), 1.0)
    return min(short_k * flow_j_k, backup.most_heat_j) * (1.0 if at_once else share_of_step)


@compiled
def cold_room_penalty_j(loss_j_k: float, short_k: float) -> float:
    """Calculate the penalty of IEA SHC Tasks 26 and 32 for a room that is `short_k` too cold."""
    return loss_j_k * (short_k + (short_k + 1) ** 2 - 1) if short_k > 0 else 0.0
