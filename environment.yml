# Create it from the root of the checkout: micromamba create --file environment.yml
name: heatcost
channels:
  - conda-forge
dependencies:
  - python=3.11
  - pip
  # Snakemake is not on conda-forge, so the pinned versions all come through pip.
  - pip:
      - --requirement requirements.txt
      - --editable .
