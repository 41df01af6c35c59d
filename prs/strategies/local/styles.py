"""The styles of walk. Each was the best on some family of problems; `Style` in walker.py explains the fields."""

from prs.strategies.local.walker import Style

DECISION_STYLES = (Style(smoothing_interval=5, most_raised=1000), Style(keeps_weights=True, tenure=3, most_raised=5))
OPTIMISATION_STYLES = (
    Style(keeps_weights=True, price_step=0.1, tenure=3, most_raised=5),  # equal costs: independent sets, vertex covers
    Style(acceptance=0.01, tenure=3, most_raised=5),  # groups, equalities and definitions
    Style(price_step=15.0, most_raised=5),  # unequal costs: covering, packing and assignment
    Style(price_push=0.005, smoothing_interval=10, most_raised=5),  # many rewards under a tight budget
)
# For a first solution that the others miss. In a tight packing, a short tenure passes the same items back and forth,
# and weights that only grow soon hardly change.
WARY_STYLE = Style(price_step=0.1, smoothing_interval=100, tenure=10, most_raised=1)
