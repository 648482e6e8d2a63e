from helpers import clean_quotes, write_quotes

KEPT = ("raw_data/published", "results/tables", "results/figures", "results/report.html")


def test_an_unknown_key_stops_the_run_before_any_job(study):
    study.configure(fitting={"levle": 0.9})
    answer = study.command("run")
    assert answer.code != 0
    assert answer.err.endswith("fitting.levle is an unknown key; did you mean 'level'?\n")
    assert "rule" not in answer.err


def test_a_file_that_is_not_understood_stops_the_run_and_loses_nothing(study):
    before = study.contents(*KEPT)
    (study.quotes / "odd.csv").write_text("kW;Preis\n5;100\n")
    answer = study.command("run")

    assert answer.code != 0
    assert "Error: odd.csv: there is no column 'size', 'price'" in answer.err
    assert study.contents(*KEPT) == before
    (study.quotes / "odd.csv").unlink()
    study.run()
    assert study.contents(*KEPT) == before


def test_bad_rows_are_counted_and_their_text_stays_text(study):
    nasty = "<script>alert(1)</script> 50% & $x_1$"
    rows = [{"quote_id": "=SUM(A1)", "price": nasty}, {"quote_id": nasty, "source": "=1+1"}]
    write_quotes(study.quotes / "offers.csv", [*clean_quotes(), *rows])
    answer = study.command("run")

    assert answer.code == 0
    assert "7 rows read: 6 used, 1 set aside" in answer.err
    assert [(row["row"], row["quote_id"]) for row in study.table("set_aside")] == [
        ("7", "'=SUM(A1)")
    ]
    assert study.table("quotes")[-1]["source"] == "'=1+1"
    audit = (study.root / "results/audit.html").read_text("utf-8")
    assert "<script>alert" not in study.report + audit
    assert "&lt;script&gt;alert(1)&lt;/script&gt; 50% &amp; $x_1$" in audit
