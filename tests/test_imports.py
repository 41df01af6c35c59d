"""No files import each other in a circle, even inside functions or for their types alone."""

from graphlib import TopologicalSorter

import pytest


def test_no_files_import_each_other_in_a_circle():
    graph = pytest.importorskip("grimp").build_graph("prs", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    order = list(TopologicalSorter(imports).static_order())  # a CycleError lists the circle
    assert order.index("prs.problem.rows") < order.index("prs.cli.solve")
