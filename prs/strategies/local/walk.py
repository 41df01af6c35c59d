"""The walk, which remembers its best assignment."""

from prs.native import copy_items, entry, kernel
from prs.strategies.local.chains import take_annealing_step
from prs.strategies.local.walker import Walker
from prs.strategies.local.weighting import take_weighted_step


@kernel
def save_best(walker: Walker) -> None:
    if len(walker.unsaved) > len(walker.values):
        copy_items(walker.best, walker.values)
    else:
        for variable in walker.unsaved:
            walker.best[variable] = walker.values[variable]
    walker.unsaved.clear()
    walker.best_violations, walker.best_step = len(walker.violated), walker.step


@entry
def walk(walker: Walker, work_limit: int) -> None:
    """Afterwards `best` is the cheapest solution of this walk if `best_violations` is 0, and `own_best` its cost."""
    while True:
        is_solution = len(walker.violated) == 0
        if is_solution and walker.cost < walker.own_best:
            save_best(walker)
            walker.own_best = walker.cost
        elif len(walker.violated) < walker.best_violations:
            save_best(walker)
        if walker.engine.work >= work_limit or (is_solution and len(walker.costly) == 0):
            return
        if is_solution and walker.style.acceptance > 0:
            take_annealing_step(walker)
        else:
            take_weighted_step(walker)
