"""Quotes from a trained network."""

import os
import tempfile
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ._command import FilePath, ask, flags, warn
from ._results import Result, Results

if TYPE_CHECKING:
    import pandas as pd


@dataclass(frozen=True)
class Network:
    """A network that is stored with a run. `Run.network` finds one."""

    run_id: int
    task: int
    db: Path | None = None
    assets: Sequence[str] = ()

    def _price(self, **options: Any) -> tuple[Any, list[str]]:
        return ask("price", str(self.run_id), *flags({"task": self.task, "db": self.db, **options}))

    def quote(
        self,
        spots: Iterable[float] | None = None,
        *,
        time: float | None = None,
        measures: str | Sequence[str] | None = None,
        error_bar: bool = False,
        **options: Any,
    ) -> Result:
        """The price and Greeks. `options` are those of `sdbs price`, such as `knocked_in=True`."""
        quote, warnings = self._price(
            spots=spots, time=time, measures=measures, error_bar=error_bar, **options
        )
        warn(warnings)
        return Result(quote, self.assets)

    def quote_scenarios(
        self,
        scenarios: "pd.DataFrame | FilePath",
        *,
        measures: str | Sequence[str] | None = None,
        **options: Any,
    ) -> Results:
        """A quote for each row of a scenario file, or of a table with such a file's headings."""
        with tempfile.TemporaryDirectory() as folder:
            if isinstance(scenarios, str | os.PathLike):
                file = Path(scenarios)
            else:
                file = Path(folder, "scenarios.csv")
                scenarios.to_csv(file, index=False)
                options = {"decimal": ".", "encoding": "utf-8", **options}
            quotes, warnings = self._price(scenarios=file, measures=measures, **options)
        warn(warnings)
        return Results(Result(quote, self.assets) for quote in quotes)
