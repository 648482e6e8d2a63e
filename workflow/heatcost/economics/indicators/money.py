"""The money indicators of TRI-HP D1.2.

Rates and energies may be arrays, which broadcast against all axes of the flows but the years. An
undefined value is NaN, and `appraise` gives the reason.
"""

from typing import TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from heatcost.arrays import Floats
from heatcost.economics.cash_flows import CashFlows
from heatcost.economics.discounting import capital_recovery_factor, discount_factors
from heatcost.economics.indicators.indicator import Indicator
from heatcost.economics.rates_of_return import zero_npv_rates
from heatcost.messages import InputError

AnyFlows: TypeAlias = CashFlows | ArrayLike
# A balance this small a share of the money moved is zero, but for rounding.
ROUNDING = 1e-12


def npv(flows: AnyFlows, rate: ArrayLike) -> Floats:
    """Calculate the net present value (D1.2, Equation 17).

    Parameters
    ----------
    flows : A `CashFlows`, or the net flows with the years from 0 along the last axis [money].
    rate : Yearly discount rate [-].

    Returns
    -------
    The NPV [money]. Year 0 is not discounted, unlike in a spreadsheet's `NPV()`.
    """
    return _present_value(_table(flows).net, rate)


def present_costs(flows: AnyFlows, rate: ArrayLike) -> dict[str, Floats]:
    """Calculate each term of the net present cost, by category. Incomes are negative."""
    by_category = _table(flows).by_category
    return {
        name: 0 - _present_value(amounts, rate)
        for name, amounts in by_category.items()
        if name != "savings"
    }


def net_present_cost(flows: AnyFlows, rate: ArrayLike) -> Floats:
    """Calculate the discounted costs less residual value and export (D1.2, Equation 16).

    Parameters
    ----------
    flows : A `CashFlows`, or the net flows with the years from 0 along the last axis [money].
    rate : Yearly discount rate [-].

    Returns
    -------
    The net present cost [money]. The category `savings` is no part of it.
    """
    table = _table(flows)
    return _present_value(table.by_category.get("savings", 0) - table.net, rate)


def net_present_cost_per_kwh(flows: AnyFlows, rate: ArrayLike, yearly_kwh: ArrayLike) -> Floats:
    """Divide the net present cost by the energy of all years (D1.2, Equation 16).

    Parameters
    ----------
    flows : A `CashFlows`, or the net flows with the years from 0 along the last axis [money].
    rate : Yearly discount rate [-].
    yearly_kwh : Energy delivered in each year [kWh].

    Returns
    -------
    The cost [money/kWh]. The energy is not discounted, unlike in `cost_of_energy`.
    """
    table = _table(flows)
    return _ratio(net_present_cost(table, rate), np.multiply(yearly_kwh, table.years))


def annuity(flows: AnyFlows, rate: ArrayLike) -> Floats:
    """Calculate the equal yearly payment that is worth the net present cost (D1.2, Section 3).

    Parameters
    ----------
    flows : A `CashFlows`, or the net flows with the years from 0 along the last axis [money].
    rate : Yearly discount rate [-].

    Returns
    -------
    The payment at the end of each year from year 1 [money/year].
    """
    table = _table(flows)
    factor = capital_recovery_factor(rate, table.years) if table.years else np.nan
    return net_present_cost(table, rate) * factor


def cost_of_energy(flows: AnyFlows, rate: ArrayLike, yearly_kwh: ArrayLike) -> Floats:
    """Calculate the levelised cost of energy from the annuity (D1.2, Section 3).

    Parameters
    ----------
    flows : A `CashFlows`, or the net flows with the years from 0 along the last axis [money].
    rate : Yearly discount rate [-].
    yearly_kwh : Energy delivered in each year [kWh].

    Returns
    -------
    The annuity for each kWh delivered [money/kWh].
    """
    return _ratio(annuity(flows, rate), yearly_kwh)


def irr(flows: AnyFlows) -> Floats:
    """Find every internal rate of return, at which the NPV is zero (D1.2, Equation 18).

    Parameters
    ----------
    flows : A `CashFlows`, or the net flows with the years from 0 along the last axis [money].

    Returns
    -------
    The rates [-] in rising order along a last axis, which is filled up with NaN.
    """
    net = _table(flows).net
    rates = zero_npv_rates(net.reshape(-1, net.shape[-1]))
    return rates.reshape(*net.shape[:-1], rates.shape[-1])


def dynamic_payback(flows: AnyFlows, rate: ArrayLike) -> Floats:
    """Calculate when the discounted balance first comes back to zero (D1.2, Equation 19).

    Parameters
    ----------
    flows : A `CashFlows`, or the net flows with the years from 0 along the last axis [money].
    rate : Yearly discount rate [-].

    Returns
    -------
    The payback time [years], linear within a year. It is NaN if nothing is paid back.
    """
    balance = _balance(_table(flows), rate)
    is_recovered = (balance >= 0) & np.logical_or.accumulate(balance < 0, axis=-1)
    year = np.argmax(is_recovered, axis=-1)
    before, after = (
        np.take_along_axis(balance, at[..., None], axis=-1)[..., 0] for at in (year - 1, year)
    )
    years: Floats = year - _ratio(after, np.where(year > 0, after - before, 0))
    return years


def roi(flows: AnyFlows, rate: ArrayLike) -> Floats:
    """Calculate the return on investment (D1.2, Equation 20).

    Parameters
    ----------
    flows : A `CashFlows`, or the net flows with the years from 0 along the last axis [money].
    rate : Yearly discount rate [-].

    Returns
    -------
    The NPV over the investment [-]. Without that category, the first flow is the investment.
    """
    table = _table(flows)
    investment = table.by_category.get("investment")
    if investment is None:
        first = np.argmax(table.net != 0, axis=-1, keepdims=True)
        investment = table.net * (np.arange(table.years + 1) == first)
    return _ratio(npv(table, rate), -_present_value(investment, rate))


def appraise(
    flows: AnyFlows,
    rate: float,
    *,
    yearly_kwh: float | None = None,
    currency: str = "currency",
    construction_years: int = 0,
) -> list[Indicator]:
    """Calculate all money indicators of one table of cash flows (D1.2, Equations 16 to 20).

    Parameters
    ----------
    flows : A `CashFlows`, or the net flows with the years from 0 along the last axis [money].
    rate : Yearly discount rate [-].
    yearly_kwh : Energy delivered in each year [kWh]. Without it, there are no costs per kWh.
    currency : The name of the money in the indicators' units.
    construction_years : The number of years by which the flows start before year 0. They earn
        interest until then.

    Returns
    -------
    An `Indicator` for each value, with the reason if it is undefined. Each IRR has one of its own.
    """
    whole = _table(flows)
    if whole.net.ndim > 1 or np.ndim(rate) or np.ndim(yearly_kwh or 0):
        raise InputError("appraise takes one table and one rate; pick a table with draw()")
    table = whole.at_start_of_operation(construction_years, rate)
    no_years = "the cash flows end in year 0"
    no_energy = "no energy is delivered" if table.years else no_years
    has_categories = set(table.by_category) != {"other"}
    caveat = "" if has_categories or table.net.max() <= 0 else "net of all incomes, savings too"
    indicators = [
        Indicator("npv", float(npv(table, rate)), currency),
        *_explained_irr(whole),
        _explained_payback(table, rate),
        _explained("roi", roi(table, rate), "-", "there is no initial investment"),
        Indicator("net_present_cost", float(net_present_cost(table, rate)), currency, caveat),
        _explained("annuity", annuity(table, rate), f"{currency}/year", no_years),
    ]
    if yearly_kwh is not None:
        indicators += [
            _explained(one.__name__, one(table, rate, yearly_kwh), f"{currency}/kWh", no_energy)
            for one in (net_present_cost_per_kwh, cost_of_energy)
        ]
    if has_categories:
        indicators += [
            Indicator(f"present_cost_{name}", float(term), currency)
            for name, term in present_costs(table, rate).items()
        ]
    return indicators


def _explained_irr(table: CashFlows) -> list[Indicator]:
    rates = [float(rate) for rate in irr(table) if not np.isnan(rate)]
    if len(rates) > 1:
        note = "{} of {} rates at which the NPV is zero; judge by the NPV"
        return [
            Indicator("irr", rate, "-", note.format(number, len(rates)))
            for number, rate in enumerate(rates, start=1)
        ]
    signs = np.sign(table.net[table.net != 0])
    if rates:
        # One rate between like signs is one that the NPV does not cross.
        note = ""
        if signs[0] == signs[-1]:
            note = "the NPV only touches zero at this rate"
        elif signs[0] > 0:
            note = "money comes in first, as with a loan, so a lower rate is the better"
        return [Indicator("irr", rates[0], "-", note)]
    if not len(signs):
        reason = "all cash flows are zero"
    elif len(set(signs)) == 1:
        reason = "the cash flows never change sign"
    else:
        reason = f"the NPV is {'above' if signs[0] > 0 else 'below'} zero at every rate"
    return [Indicator.undefined("irr", "-", reason)]


def _explained_payback(table: CashFlows, rate: float) -> Indicator:
    years, in_debt = float(dynamic_payback(table, rate)), np.flatnonzero(_balance(table, rate) < 0)
    if not len(in_debt):
        note = "the balance is never negative, so there is nothing to pay back"
    elif np.isnan(years):
        note = f"the outlay is not recovered by the last year, {table.years}"
    else:
        relapses = in_debt[in_debt > years]
        note = f"the balance is negative again in year {relapses[0]}" if len(relapses) else ""
    return Indicator("dynamic_payback", years, "years", note)


def _explained(kpi: str, value: Floats, unit: str, reason: str) -> Indicator:
    return Indicator(kpi, float(value), unit, reason if np.isnan(value) else "")


def _table(flows: AnyFlows) -> CashFlows:
    return flows if isinstance(flows, CashFlows) else CashFlows(other=flows)


def _present_value(amounts: Floats, rate: ArrayLike) -> Floats:
    value: Floats = np.sum(amounts * discount_factors(rate, amounts.shape[-1] - 1), axis=-1)
    return value


def _balance(table: CashFlows, rate: ArrayLike) -> Floats:
    """Calculate the running sum of the discounted flows."""
    discounted = table.net * discount_factors(rate, table.years)
    balance = np.cumsum(discounted, axis=-1)
    balance[np.abs(balance) <= ROUNDING * np.cumsum(np.abs(discounted), axis=-1)] = 0
    return balance


def _ratio(numerator: Floats, denominator: ArrayLike) -> Floats:
    """Divide, and give NaN where the denominator is not above zero."""
    divisor = np.asarray(denominator, dtype=float)
    return numerator / np.where((divisor > 0) & (divisor < np.inf), divisor, np.nan)
