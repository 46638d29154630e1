"""Chooses where the job runs, and runs it."""

from __future__ import annotations

import json
import os
import re
import tempfile
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from pyspark.sql import DataFrame, SparkSession

from . import _command, _session
from ._errors import BlocksWarning, InvalidInputError
from ._options import flags_of, value_of
from ._result import Result, StoredResult, read

SCHEME = re.compile(r"[A-Za-z][-+.A-Za-z0-9]*:/")


def run(
    draws: object,
    options: str | Mapping[str, object] | None = None,
    spark: SparkSession | None = None,
    *,
    group_by_chain: bool | None = None,
    master: str | None = None,
    driver_memory: str | None = None,
    conf: Mapping[str, object] | None = None,
    **keywords: object,
) -> Result:
    """Find blocks of correlated parameters in the draws of a trial run.

    Parameters
    ----------
    draws : array_like, DataFrame, Dataset, DataTree, InferenceData, dict, path or list of paths
        An array has the axes (draw, parameter) or (chain, draw, parameter). A DataFrame, of pandas or of
        Spark, has one row a draw. Of a DataTree or an InferenceData, the group ``posterior`` is read, with the
        divergences in ``sample_stats``. A dict has an array for each variable, as NumPyro's ``get_samples`` gives.
    options : str or dict, optional
        Flags of the command line, as in ``"--blocks 2:20 --forecast"`` or ``{"blocks": "2:20"}``.
    spark : SparkSession, optional
        The default is the current session. If there is none, a local one starts, and lasts until Python ends.
        A session is never reconfigured. If it lacks the jar, the job runs in a process of its own.
    group_by_chain : bool, optional
        Whether the arrays of a dict begin with the axes (chain, draw), or only with the draws.
        By default their shapes decide, and a warning says where those leave doubt.
    master, driver_memory : str, optional
    conf : dict, optional
        Spark's settings. With any of these three, the job runs in a process of its own.
    **keywords
        Any flag of the command line: ``--max-size 20`` is ``max_size=20``, and ``--forecast`` is
        ``forecast=True``. A repeatable flag takes a list, and ``transform`` also a dict such as ``{"log": "sd"}``.

    Returns
    -------
    Result

    Raises
    ------
    InvalidInputError
        If the draws or the options are wrong.

    Warns
    -----
    BlocksWarning
        For each of the result's warnings, such as that the trial run is doubtful.

    Examples
    --------
    >>> import numpy as np, posterior_blocks
    >>> noise = np.random.default_rng(1).normal(size=(1000, 6))
    >>> draws = noise[:, [0, 0, 1, 1]] + 0.3 * noise[:, 2:]
    >>> posterior_blocks.run(draws, blocks="2:3").block_names
    [['V1', 'V2'], ['V3', 'V4']]
    """
    flags = flags_of(options, keywords)
    settings = flags_of({"master": master, "driver_memory": driver_memory, "conf": conf}, {})
    # In Spark 3.5, a DataFrame of Spark Connect is no instance of DataFrame.
    if type(draws).__module__.startswith("pyspark.sql") or isinstance(draws, DataFrame):
        result = _of_spark_frame(draws, flags, settings)
    else:
        with tempfile.TemporaryDirectory(prefix="posterior-blocks-") as folder:
            paths = _paths_in(draws)
            if paths is None:
                # NumPy is imported only here, since a cluster's driver may lack it.
                from ._draws import table_of

                file = Path(folder, "draws.handed-over")
                table_of(draws, group_by_chain, value_of(flags, "--format")).write(file)
                paths = [f"file:{file}"]
            result = _of_files(paths, flags, settings, spark)
    for text in result.json["warnings"]:
        warnings.warn(text, BlocksWarning, stacklevel=2)
    return result


def _paths_in(draws: Any) -> list[str] | None:
    """None for draws in memory."""
    if isinstance(draws, (str, os.PathLike)):
        return [os.fspath(draws)]
    is_array = hasattr(draws, "__array__") and getattr(draws, "ndim", 0) == 1 and draws.dtype.kind in "OU"
    if not is_array and (hasattr(draws, "__array__") or hasattr(draws, "keys") or not hasattr(draws, "__iter__")):
        return None
    items = list(draws)
    return [os.fspath(item) for item in items] if all(isinstance(i, (str, os.PathLike)) for i in items) else None


def _of_spark_frame(frame: Any, flags: list[str], settings: list[str]) -> Result:
    if settings:
        raise InvalidInputError("A Spark DataFrame is read by its own session, so Spark's settings cannot be given.")
    session = frame.sparkSession
    library = _session.library_of(session)
    if library is None:
        raise _lacking_jar(session)
    return _in_session(session, library, library.PosteriorBlocks.ofDraws(frame._jdf), flags)


def _of_files(paths: list[str], flags: list[str], settings: list[str], spark: SparkSession | None) -> Result:
    if settings:
        if not _command.is_installed():
            raise InvalidInputError("Spark's settings can be given only where the wheel is installed.")
        return _as_command(paths, flags + settings, spark)
    session = spark or _session.current()
    library = _session.library_of(session)
    if library is not None:
        return _in_session(session, library, library.PosteriorBlocks.ofDrawFiles(session._jsparkSession, paths), flags)
    if not _command.is_installed() or not all(_local(path) for path in paths):
        raise _lacking_jar(session)
    return _as_command(paths, [*flags, "--master=local[*]"], session)


def _in_session(session: SparkSession, library: Any, blocks: Any, flags: list[str]) -> Result:
    return Result(_session.call(session, lambda: blocks.run(library.BlockOptions.parse(flags))), session)


def _as_command(paths: list[str], flags: list[str], spark: SparkSession | None) -> Result:
    scratch = tempfile.TemporaryDirectory(prefix="posterior-blocks-")
    output = _local(value_of(flags, "--output") or os.path.join(scratch.name, "result"))
    if output is None:
        raise InvalidInputError("The job runs in a process of its own, so the output must be on this machine.")
    _command.run([*flags, *(f"--draws={path}" for path in paths), f"--output=file:{output}"])
    content = read(output).json
    del content["run"]
    return StoredResult(Path(output), json.dumps(content), spark, scratch)


def _local(path: str) -> str | None:
    """The absolute path, or None if it is on another file system."""
    bare = re.sub("^file:/+", "/", path)
    return None if SCHEME.match(bare) else os.path.abspath(bare)


def _lacking_jar(session: object) -> Exception:
    if _session.is_connect(session):
        return InvalidInputError(
            "A Spark Connect session cannot run Posterior Blocks, which needs a SparkContext. "
            "Use a classic session, or save the draws as a table and submit the jar with --table."
        )
    jar = _command.SCRIPT.parents[1] / "lib" / "posterior-blocks.jar"
    return ImportError(
        "Spark's JVM does not have Posterior Blocks. "
        f"Start Spark with --jars {jar if _command.is_installed() else jar.name}."
    )
