"""Where each effect lies in the report's first figure, in percent of its width."""

from dataclasses import dataclass

import numpy as np

_TICKS = {1.3: (0.8, 0.9, 1.1, 1.25), 2.2: (0.5, 0.75, 1.5, 2), 4.5: (0.25, 0.5, 2, 4)}


@dataclass(frozen=True)
class RatioAxis:
    """Logarithmic, so that a halving lies as far from the middle as a doubling."""

    reach: float

    @classmethod
    def around(cls, ratios: list[float]) -> "RatioAxis":
        needed = np.exp(np.abs(np.log(np.maximum([1.0, *ratios], 1e-9))).max())
        return cls(next((reach for reach in _TICKS if needed <= reach), max(_TICKS)))

    def place(self, ratio: float) -> str:
        share = np.log(max(ratio, 1e-9)) / np.log(self.reach)
        return f"{50 + 48 * np.clip(share, -1, 1):.1f}%"

    @property
    def ticks(self) -> dict[str, str]:
        return {self.place(r): f"{r - 1:+.0%}" for r in _TICKS[self.reach]} | {"50%": "0"}
