from sweep_study import sweep_study, write_prices

BATCHES = {"simulate_designs"}


def test_a_sweep_reaches_the_report_and_a_new_quote_only_prices_it(tmp_path):
    study = sweep_study(tmp_path / "Ana's study")
    assert study.run() >= BATCHES
    rows = study.table("sweeps")
    assert [row["collector.area_m2"] for row in rows] == ["4", "4", "8", "8", "12", "12"]
    assert sorted(row["rank"] for row in rows) == list("123456")
    assert "sweep_solar_tewi" in study.report
    assert "the lowest collector.area_m2 (4)" in study.report

    assert not study.planned()
    write_prices(study, collector_per_m2=1)
    planned = study.planned()
    assert "price_scenarios" in planned
    assert not planned & {*BATCHES, "simulate_scenarios"}
