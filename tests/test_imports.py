"""``lint-imports`` keeps the layers in order; this keeps the modules within them so."""

import graphlib

import grimp


def test_no_module_imports_itself_by_way_of_others():
    """Imports inside functions count too."""
    graph = grimp.build_graph("workbench", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    # This raises CycleError, which names the circle.
    order = list(graphlib.TopologicalSorter(imports).static_order())
    assert order.index("workbench.model.study") < order.index("workbench.solving")
