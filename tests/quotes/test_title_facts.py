import pytest

from heatcost.quotes.title_facts import facts_in

THOUSAND_FRANCS = {"currency": "CHF", "multiple": "1000"}
THOUSAND_EUROS = {"currency": "EUR", "multiple": "1000"}
INCLUDED, EXCLUDED = {"vat": "included"}, {"vat": "excluded"}


@pytest.mark.parametrize(
    ("title", "facts"),
    [
        ("All prices in CHF 1000", THOUSAND_FRANCS),
        ("Heat pumps (CHF '000)", THOUSAND_FRANCS),
        ("Prices: CHF x 1,000", THOUSAND_FRANCS),
        ("Alle Beträge in 1’000 Fr.", THOUSAND_FRANCS),
        ("Angaben in Tausend Franken", THOUSAND_FRANCS),
        ("Offers 2024, TCHF", THOUSAND_FRANCS),
        ("Wärmepumpen, in TCHF", THOUSAND_FRANCS),
        ("in TEUR", THOUSAND_EUROS),
        ("Preise in 1.000 €", THOUSAND_EUROS),
        ("Prices in thousands of euros.", THOUSAND_EUROS),
        ("Prix en milliers d’euros", THOUSAND_EUROS),
        ("Precios en miles de euros", THOUSAND_EUROS),
        ("Prezzi in migliaia di euro", THOUSAND_EUROS),
        ("PRICES IN K€", THOUSAND_EUROS),
        ("Prices in €k for brine heat pumps", THOUSAND_EUROS),
        ("Prices in 10³ EUR", THOUSAND_EUROS),
        ("Valori in €/000", THOUSAND_EUROS),
        ("Bedragen x € 1.000", THOUSAND_EUROS),
        ("Ceny w tys. zł", {"currency": "PLN", "multiple": "1000"}),
        ("Beløp i 1000 NOK", {"currency": "NOK", "multiple": "1000"}),
        ("Prices (x1000)", {"multiple": "1000"}),
        ("Prices in EUR (originally in CHF)", {"currency": "EUR"}),
        ("Preise inkl. Montage und MwSt.", INCLUDED),
        ("Prices incl. delivery and VAT not included", EXCLUDED),
        ("Prices incl. delivery, excl. installation and VAT", EXCLUDED),
        ("Priser inkl. moms", INCLUDED),
        ("Preisstand: Oktober 2021", {"price_year": "2021"}),
        ("Preisstand 15.10.2021", {"price_year": "2021"}),
        ("Figures in thousands", {"multiple": "1000"}),
        ("Prices (thousands)", {"multiple": "1000"}),
        ("Costs in £000s", {"currency": "GBP", "multiple": "1000"}),
        ("Kosten in Mio. €", {"currency": "EUR", "multiple": "1000000"}),
        ("Währung: CHF", {"currency": "CHF"}),
        ("Prices in CHF incl. VAT (1 EUR = 0.95 CHF)", {"currency": "CHF"} | INCLUDED),
        ("Prices per kW", {"per": "kW"}),
        ("Preise inkl. 8,1 % MWST", INCLUDED | {"vat_rate_pct": "8.1"}),
        ("Preise zzgl. der gesetzlichen Mehrwertsteuer", EXCLUDED),
        ("Prices + VAT", EXCLUDED),
        ("VAT not included", EXCLUDED),
        ("Prices do not include VAT", EXCLUDED),
        ("Prix HT", EXCLUDED),
        ("Prix HT en k€", EXCLUDED | THOUSAND_EUROS),
        ("Tous les prix s'entendent TVA comprise", INCLUDED),
        ("Precios sin IVA", EXCLUDED),
        ("IVA 22% inclusa", INCLUDED | {"vat_rate_pct": "22"}),
        ("Preisstand 2021", {"price_year": "2021"}),
        ("At 2021 prices", {"price_year": "2021"}),
        ("All cost data is in 2020€", {"currency": "EUR", "price_year": "2020"}),
        ("Capacities in W, at A-7/W35", {"size_unit": "W", "rating": "A-7W35"}),
    ],
)
def test_what_a_title_says(title, facts):
    found = facts_in(title)
    assert {fact.aspect: fact.value for fact in found} == facts
    assert all(fact.is_certain for fact in found)


@pytest.mark.parametrize(
    "title",
    [
        *("Heat pump offers", "ALL OFFERS", "Top 10 in all", "Updated November 4, 2019"),
        *("Tanks up to 1000 l", "Prices of tanks in 1000 l steps", "Offers over CHF 1000"),
        *("Deposit: CHF 1000", "A project of 2 Mio. CHF", "Thousands of prices compared"),
        *("Delivery 300 CHF excl. VAT", "HT heat pumps", "Prices of HT units", "Offers (FR)"),
        *("Kontakt: Fr. Müller", "Stand: Fr, 3. Mai", "Prices 2018-2024", "COP at full load"),
        *(
            "Offers (ESP)",
            "Tanks of 2 x 1000 l",
            "Price survey 2021",
            "Distance in miles",
            "Längen in m",
            "Prices for 1000 homes",
            "Solar Inc. tax year",
        ),
    ],
)
def test_a_harmless_title_says_nothing(title):
    assert facts_in(title) == []


@pytest.mark.parametrize(
    "title",
    [
        "Turnover in MCHF",
        "Offers in Thousand Oaks",
        "Costs in thousands are in the annex",
        "Mila",
        "Prices in EUR; population in thousands",
        "Prices for heat pumps CHF 1000",
    ],
)
def test_a_multiple_that_may_mean_something_else_is_uncertain(title):
    assert [fact.aspect for fact in facts_in(title) if not fact.is_certain] == ["multiple"]
