"""Code that leaves a used kernel with no panel, no work under way and no names."""

RESET = """
import ipywidgets
from workbench.widgets.panel import Part

for widget in list(ipywidgets.widget._instances.values()):
    if isinstance(widget, Part):
        widget.jobs.drop()
ipywidgets.Widget.close_all()
get_ipython().reset(new_session=False)
"""
