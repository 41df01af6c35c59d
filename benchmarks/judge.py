"""Holding answers against the expected one, and against one another."""

from benchmarks.results import Heat, Result


def against_expected(heat: Heat, result: Result) -> str:
    expected = heat.instance.expected
    if result.status == "OPT" and not heat.sense:
        return "OPT with no objective"
    if known := heat.instance.best_known:
        if result.status == "UNSAT":
            return f"UNSAT, but the value {known} is known"
        if result.status == "OPT" and result.value and heat.excess(result.value, known) > 0:
            return f"OPT {result.value}, but {known} is known"
    if result.status == "UNKNOWN" or expected == "?":
        return ""
    if (result.status == "UNSAT") != (expected == "UNSAT"):
        return f"{result.status}, expected {expected}"
    if result.value and expected not in ("SAT", "UNSAT"):
        excess = heat.excess(result.value, expected)
        if excess < 0 or (excess > 0 and result.status == "OPT"):
            return f"{result.status} {result.value}, expected {expected}"
    return ""


def against_others(heat: Heat, result: Result) -> str:
    """A model is evidence and a claim is not, so the blame for a disagreement goes to the claim."""
    best = heat.best_results()
    if best and result.status == "UNSAT":
        return f"UNSAT, but {best[0].solver} found a model"
    if best and result.status == "OPT" and result not in best:
        return f"OPT {result.value}, but {best[0].solver} found {best[0].value}"
    return ""


def judge(heat: Heat) -> Heat:
    """Fill in the faults. Each result keeps the first that is found."""
    for find_fault in (against_expected, against_others):
        results = [result._replace(fault=result.fault or find_fault(heat, result)) for result in heat.results]
        heat = heat._replace(results=results)
    return heat
