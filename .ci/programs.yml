# What the tests and the linters run, from conda-forge. The linters are pinned, since new versions bring new rules.
channels:
  - conda-forge
dependencies:
  - r-nimble >=1.4.1
  - r-laplacesdemon
  - r-r2jags
  - r-mcmcglmm
  - r-posterior
  - r-jsonlite
  - r-processx
  - r-testthat
  - r-knitr
  - r-remotes
  - r-lintr 3.3.*
  - python 3.11.*
  - pyspark >=4
  # PySpark's client for Spark Connect needs these four.
  - grpcio
  - grpcio-status
  - googleapis-common-protos
  - zstandard
  - pip
  - psutil
  - pytest
  - arviz
  - xarray
  - netcdf4
  - h5netcdf
  - h5py
  - zarr
  - cmdstanpy
  - emcee
  - numpyro
  - pymc-base
  - ruff 0.16.*
  - mypy 2.3.*
