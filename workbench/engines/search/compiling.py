"""``python -m workbench.engines.search.compiling`` compiles the searches ahead of time."""

from workbench.engines.workers.compiling import main

if __name__ == "__main__":
    main()
