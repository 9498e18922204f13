"""How a quantity that a run estimates is named and shown."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Parameter:
    symbol: str
    meaning: str
    decimals: int = 3
    is_shared: bool = False
    """Whether its entries are something other than the populations, such as years or ages."""

    @property
    def heading(self) -> str:
        """In words, with the symbol second."""
        return f"{self.meaning[0].upper()}{self.meaning[1:]} ({self.symbol})"

    @property
    def title(self) -> str:
        return f"{self.symbol} ({self.meaning})"
