"""``python -m workbench.samples FOLDER`` writes the sample data."""

from pathlib import Path

import typer

from workbench.samples.writer import write_samples


def main(folder: Path) -> None:
    """Write the generated sample data into FOLDER."""
    written = write_samples(folder)
    typer.echo(f"Wrote {len(written)} files to {folder}")


typer.run(main)
