"""Runs experiments, and finds stored ones."""

import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._command import FilePath, InputError, SdbsError, absolute, ask, flags, warn
from ._network import Network
from ._results import Result, Results, asset_name

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Run:
    """A stored run. `report` is all that `sdbs run --json` prints."""

    id: int
    name: str
    status: str
    results: Results = field(repr=False)
    totals: Results = field(repr=False)
    """Of a book: one for each method."""
    report: dict[str, Any] = field(repr=False)
    db: Path | None = None

    def to_pandas(self) -> "pd.DataFrame":
        """A row for each result."""
        return self.results.to_pandas()

    def network(self, *, case: str | None = None, label: str | None = None) -> Network:
        """The first trained network that has this case and this method's label."""
        for task, result in enumerate(self.results):
            fits = case in (None, result["case"]) and label in (None, result["label"])
            if fits and result.get("hasNetwork"):
                return Network(self.id, task, self.db, result._assets)
        raise InputError(f"Run {self.id} has no such network.")


def _assets_of(owner: Mapping[str, Any], names: Sequence[str]) -> Sequence[str]:
    """The names of a case's or a trade's own assets. A trade may number them from 1."""
    if "assets" not in owner:
        return list(owner.get("market", {}).get("names", names))
    return [it if isinstance(it, str) else asset_name(names, it - 1) for it in owner["assets"]]


def _run_of(report: Any, db: Path | None) -> Run:
    if isinstance(report, list):
        ids = ", ".join(str(one["id"]) for one in report)
        raise SdbsError(f"The file held several experiments, now runs {ids}. Read each by show().")
    experiment = report["experiment"]
    names = experiment["market"].get("names", ())
    # Results come case by case, and a sweep makes as many copies of each.
    owners = experiment.get("trades") or experiment.get("cases") or [{}]
    cases = dict.fromkeys(result["case"] for result in report["results"])
    assets = {
        case: _assets_of(owners[k * len(owners) // len(cases)], names)
        for k, case in enumerate(cases)
    }
    results = Results(Result(it, assets[it["case"]]) for it in report["results"])
    totals = Results(Result(it, names) for it in report.get("totals", ()))
    return Run(report["id"], report["name"], report["status"], results, totals, report, db)


def _started(
    experiment: Mapping[str, Any] | FilePath, db: Path | None, threads: int | None
) -> tuple[Run, list[str]]:
    options = flags({"db": db, "threads": threads})
    if isinstance(experiment, Mapping):
        report, warnings = ask("run", "-", *options, given=experiment)
    else:
        report, warnings = ask("run", str(absolute(experiment)), *options)
    done = _run_of(report, db)
    return done, warnings + [text for it in done.results for text in it.get("warnings", ())]


def run(
    experiment: Mapping[str, Any] | FilePath,
    *,
    db: FilePath | None = None,
    threads: int | None = None,
) -> Run:
    """Runs an experiment, or the file that holds one, and stores it as `sdbs run` does.

    A result that is `unsupported` or `failed` raises nothing: see its `status` and `message`.
    """
    done, warnings = _started(experiment, absolute(db), threads)
    warn(warnings)
    return done


def show(run_id: int, *, db: FilePath | None = None) -> Run:
    """A run that is already stored."""
    path = absolute(db)
    report, warnings = ask("show", *flags({"db": path}), str(run_id))
    warn(warnings)
    return _run_of(report, path)


def price(
    market: Mapping[str, Any],
    option: Mapping[str, Any],
    method: str = "auto",
    *,
    measures: str | Sequence[str] | None = None,
    seed: int | None = None,
    threads: int | None = None,
    **settings: Any,
) -> Result:
    """One price with its Greeks, which is not stored. `settings` are the method's own.

    It raises `SdbsError` when the method cannot price the contract.
    """
    if isinstance(measures, str) and measures != "all":
        measures = [measures]
    methods = [{"method": method, **settings}]
    fields = dict(market=market, option=option, methods=methods, measures=measures, seed=seed)
    experiment = {name: value for name, value in fields.items() if value is not None}
    with tempfile.TemporaryDirectory() as folder:
        done, warnings = _started(experiment, Path(folder, "price.db"), threads)
    (result,) = done.results
    if result["status"] != "done":
        raise SdbsError(result.get("message", f"The task is {result['status']}."))
    warn(warnings)
    return result
