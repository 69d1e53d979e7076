"""Panels work in the background and show their errors; under nbval they must wait, and raise.

The notebooks share one kernel, cleared between them: loading the solvers takes longer than most.
"""

import os

import nbval.plugin
import pytest
from nbval.kernel import RunningKernel

from tests.screens.kernel_reset import RESET

_started = []


class _KeptKernel(RunningKernel):
    def stop(self):
        """It serves the next notebook too."""


def _cleared_kernel(*arguments, **options):
    if _started and _started[-1].is_alive():
        kernel = _started[-1]
        message = kernel.execute_cell_input(RESET, allow_stdin=False)
        kernel.await_reply(message, timeout=120)
        kernel.await_idle(message, 120)
    else:
        _started.append(_KeptKernel(*arguments, **options))
    return _started[-1]


@pytest.hookimpl(tryfirst=True)
def pytest_runtest_setup(item):
    os.environ["WORKBENCH_FOREGROUND"] = "1"
    if nbval.plugin.RunningKernel is not _cleared_kernel:
        nbval.plugin.RunningKernel = _cleared_kernel
        item.config.add_cleanup(_stop_kernels)


def pytest_runtest_teardown():
    os.environ.pop("WORKBENCH_FOREGROUND", None)


def _stop_kernels():
    for kernel in filter(RunningKernel.is_alive, _started):
        RunningKernel.stop(kernel)
