# conda env create -f environment.yml && conda activate workbench && workbench lab
name: workbench
channels:
  - conda-forge
dependencies:
  - python>=3.11,<3.14
  - pip
  # The solvers ship as wheels with their own libraries, so pip installs all the rest.
  - pip:
      - --constraint constraints.txt
      - --editable .[test]
