"""The styles of walk. Each was the best on some family of problems; `Style` in walker.py explains the fields."""

from dataclasses import asdict, dataclass

from prs.strategies.local.walker import Walker


@dataclass(frozen=True)
class Settings:
    keeps_weights: bool = False
    price_step: float = 0.0
    price_push: float = 0.0
    smoothing_interval: int = 0
    tenure: int = 0
    most_raised: int = 5
    acceptance: float = 0.0


DECISION_STYLES = (Settings(smoothing_interval=5, most_raised=1000), Settings(keeps_weights=True, tenure=3))
OPTIMISATION_STYLES = (
    Settings(keeps_weights=True, price_step=0.1, tenure=3),  # equal costs: independent sets, vertex covers
    Settings(acceptance=0.01, tenure=3),  # groups, equalities and definitions
    Settings(price_step=15.0),  # unequal costs: covering, packing and assignment
    Settings(price_push=0.005, smoothing_interval=10),  # many rewards under a tight budget
)
# For a first solution that the others miss. In a tight packing, a short tenure passes the same items back and forth.
WARY_STYLE = Settings(keeps_weights=True, price_step=0.1, tenure=10)


def set_style(walker: Walker, settings: Settings) -> None:
    for name, value in asdict(settings).items():
        setattr(walker.style, name, value)
