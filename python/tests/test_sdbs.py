import datetime
import json
import pickle
import re
import subprocess
import sys
from importlib.metadata import version
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import sdbs

CHECKOUT = Path(__file__).parents[2]
MARKET = {"names": ["A", "B"], "rate": 0.1, "spots": [60, 60], "vols": [0.4, 0.2]}
MARKET["correlation"] = 0.4
EXCHANGE = {"type": "exchange", "maturity": 1}
MARGRABE = 8.777591


def test_price_takes_numpy_pandas_and_dates():
    market = {
        "date": pd.Timestamp("2027-01-04"),
        "rate": {"times": pd.to_datetime(["2027-07-04", "2028-01-04"]), "rates": (0.08, 0.1)},
        "spots": pd.Series([60, 60]),
        "vols": np.array([0.4, 0.2]),
        "correlation": pd.DataFrame([[1, 0.4], [0.4, 1]]),
    }
    option = {"type": "exchange", "maturity": datetime.date(2028, 1, 4)}
    result = sdbs.price(market, option, measures="vega", seed=np.int64(3))
    assert result.price == pytest.approx(MARGRABE, abs=1e-6)
    assert result.chosen == "exact"
    assert pickle.loads(pickle.dumps(result)).to_pandas().loc[0, "vega.S2"] == result.vega[1]
    assert list(Path().iterdir()) == []


def test_a_gap_in_a_surface_is_no_quote():
    vols = pd.DataFrame([[0.2, np.nan, 0.2, 0.2], [0.2, 0.2, 0.2, 0.2]])
    surface = {"times": [0.5, 1], "strikes": [80, 90, 100, 120], "vols": vols}
    option = {"type": "basket", "strike": 100, "maturity": 1}
    result = sdbs.price({"rate": 0, "spots": [100], "vols": [surface]}, option, measures="all")
    assert result.price == pytest.approx(7.9656, abs=5e-3)
    assert result.to_pandas().loc[0, "vegaMap.S1"][0][1] is None


def test_bad_input_names_its_field():
    with pytest.raises(sdbs.InputError, match="paths"):
        sdbs.price(MARKET, EXCHANGE, "mc", paths=-1)


def test_a_method_that_cannot_price_says_why():
    with pytest.raises(sdbs.SdbsError, match="early exercise"):
        sdbs.price(MARKET, {**EXCHANGE, "exercise": "american"}, "kirk")


def test_a_missing_command_says_how_to_get_it(monkeypatch):
    monkeypatch.setenv("SDBS_COMMAND", "./absent")
    with pytest.raises(sdbs.SdbsError, match="SDBS_COMMAND"):
        sdbs.show(1)


def test_a_file_is_run_stored_and_tabulated():
    methods = [{"method": "exact"}, {"method": "mc", "paths": 4096}, {"method": "ju"}]
    experiment = {"name": "Échange", "market": MARKET, "option": EXCHANGE, "methods": methods}
    Path("-a file.json").write_text(json.dumps({**experiment, "measures": "all"}))
    run = sdbs.run("-a file.json", db="runs.db", threads=1)
    table = run.to_pandas().set_index("method")
    assert run.name == "Échange"
    assert list(table["status"]) == ["done", "done", "unsupported"]
    assert abs(table.loc["mc", "price"] - MARGRABE) < 4 * table.loc["mc", "stderr.price"]
    assert table.loc["exact", "crossGamma.A.B"] == pytest.approx(-table.loc["exact", "gamma.A"])
    assert sdbs.show(run.id, db="runs.db").results == run.results
    with pytest.raises(AttributeError, match="both signs"):
        _ = run.results[2].price
    with pytest.raises(sdbs.InputError, match="no such network"):
        run.network()


def test_a_book_names_each_trades_own_assets():
    call = {"type": "basket", "strike": 60, "maturity": 1}
    trades = [{"assets": [asset], "option": call} for asset in (2, "A")]
    run = sdbs.run({"market": MARKET, "trades": trades, "methods": [{"method": "auto"}]}, db="b.db")
    table = run.to_pandas()
    assert list(table["delta.B"].isna()) == [False, True]
    assert run.totals.to_pandas().loc[0, "delta.A"] == table["delta.A"].sum()


@pytest.mark.filterwarnings("ignore:.*more epochs")
def test_a_stored_network_quotes_and_warns():
    small = {"method": "sdbs", "hidden": [16, 16], "epochs": 200, "batch": 128}
    experiment = {"market": MARKET, "option": EXCHANGE, "methods": [{"method": "exact"}, small]}
    network = sdbs.run(experiment, db="runs.db").network()
    quote = network.quote(np.array([62.0, 59.0]), time=0.25, error_bar=True)
    exact = sdbs.price({**MARKET, "spots": [62, 59]}, {**EXCHANGE, "maturity": 0.75})
    assert quote.corrected["price"] == pytest.approx(exact.price, abs=0.01)

    ladder = pd.DataFrame({"spot A": [62, 64.5], "spot B": 59, "time": 0.25})
    table = network.quote_scenarios(ladder).to_pandas()
    assert table.loc[0, "price"] == pytest.approx(quote.price, rel=1e-5)
    assert table["delta.A"].is_monotonic_increasing

    with pytest.warns(sdbs.SdbsWarning) as caught:
        network.quote([6000, 60])
    assert "outside the region" in str(caught[0].message)
    assert caught[0].filename == __file__


def test_the_version_is_the_commands():
    assert (
        version("sdbs-workbench") == json.loads((CHECKOUT / "package.json").read_text())["version"]
    )


MANUAL = (CHECKOUT / "docs" / "programs.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("code", re.findall(r"^```python\n(.*?)^```", MANUAL, re.M | re.S))
def test_the_manual_prints_what_it_says(code):
    done = subprocess.run([sys.executable, "-c", code], stdout=subprocess.PIPE, check=True)
    assert done.stdout.decode().splitlines() == re.findall(r"print\(.*# (.+)", code)
