"""Results as the command prints them, and as a table."""

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

# How many of a field's leading indices are assets.
_ASSET_DEPTHS = {
    **dict.fromkeys(
        ["spots", "delta", "gamma", "vega", "dividendRho", "stickyStrikeDelta", "vegaMap"], 1
    ),
    **dict.fromkeys(["crossGamma", "correlationRisk"], 2),
}
# Their keys differ from one result to the next.
_KEPT_WHOLE = {"settings", "missing"}
_FIRST_COLUMNS = ["case", "label", "status", "price"]


def asset_name(names: Sequence[str], place: int) -> str:
    return names[place] if place < len(names) else f"S{place + 1}"


def _cells(
    name: str, value: Any, assets: Sequence[str], depth: int = 0
) -> Iterator[tuple[str, Any]]:
    if isinstance(value, dict) and name.rpartition(".")[2] not in _KEPT_WHOLE:
        for key, item in value.items():
            yield from _cells(f"{name}.{key}".lstrip("."), item, assets, _ASSET_DEPTHS.get(key, 0))
    elif isinstance(value, list) and depth > 0:
        for k, item in enumerate(value):
            yield from _cells(f"{name}.{asset_name(assets, k)}", item, assets, depth - 1)
    else:
        yield name, value


class Result(dict[str, Any]):
    """One answer of the command: `result["price"]`, or `result.price`."""

    price: float
    delta: list[float | None]
    gamma: list[float | None]
    theta: float | None

    def __init__(self, fields: Mapping[str, Any], assets: Sequence[str] = ()) -> None:
        super().__init__(fields)
        self._assets = assets

    def __getattr__(self, name: str) -> Any:
        if name not in self:
            raise AttributeError(f"This result has no {name}. {self.get('message', '')}".strip())
        return self[name]

    def to_pandas(self) -> "pd.DataFrame":
        """A table of one row."""
        return Results([self]).to_pandas()


class Results(list[Result]):
    """Several answers, in the command's order."""

    def to_pandas(self) -> "pd.DataFrame":
        """A row for each result, with columns such as `delta.A` and `stderr.price`."""
        import pandas as pd  # It takes longer to load than the rest together.

        table = pd.DataFrame([dict(_cells("", result, result._assets)) for result in self])
        first = [name for name in _FIRST_COLUMNS if name in table]
        return table[first + [name for name in table.columns if name not in first]]
