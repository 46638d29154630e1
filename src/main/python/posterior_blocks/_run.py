"""Chooses where the job runs, and runs it."""

from __future__ import annotations

import json
import os
import re
import shlex
import tempfile
import warnings
from collections.abc import Iterator, Mapping, Sequence, Set, ValuesView
from pathlib import Path
from typing import Any

from pyspark.sql import DataFrame, SparkSession

from . import _connect, _session, _worker
from ._errors import BlocksWarning, InvalidInputError
from ._options import in_python_words, options_of, take_startup_flags
from ._posteriors import Posteriors, read
from ._result import Result


def run(
    draws: object,
    options: str | Mapping[str, object] | None = None,
    spark: SparkSession | None = None,
    *,
    by: str | Sequence[str] | None = None,
    group_by_chain: bool | None = None,
    master: str | None = None,
    driver_memory: str | None = None,
    conf: Mapping[str, object] | None = None,
    **keywords: object,
) -> Any:
    """Find blocks of correlated parameters in the draws of a trial run.

    Parameters
    ----------
    draws : array_like, DataFrame, Dataset, DataTree, InferenceData, dict, list, fit, path or list of paths
        An array has the axes (draw, parameter) or (chain, draw, parameter). A DataFrame, of pandas or of
        Spark, has one row a draw. Of a DataTree or an InferenceData, the group ``posterior`` is read, with the
        divergences in ``sample_stats``. A dict has an array for each variable, and a list a table for each chain.
        A fit is NumPyro's ``MCMC``, PyMC's ``MultiTrace``, emcee's sampler or one of CmdStanPy.
        Where the axes are in doubt, the draws are refused until ``axes="draw,chain"`` or the like names them.
    options : str or dict, optional
        Flags of the command line, as in ``"--blocks 2:20 --forecast"`` or ``{"blocks": "2:20"}``.
    spark : SparkSession, optional
        The default is the current session. A session is never reconfigured. If there is none, or it lacks the jar,
        the job runs in a worker process, which later calls reuse.
    by : str or list of str, optional
        The columns of a table that tell several posteriors apart. Each posterior gets a result of its own.
    group_by_chain : bool, optional
        For a dict, True is ``axes="chain,draw"`` and False is ``axes="draw"``.
    master, driver_memory : str, optional
    conf : dict, optional
        Spark's settings. With any of these three, the job runs in a worker that has those settings.
    **keywords
        Any flag of the command line: ``--max-size 20`` is ``max_size=20``, and ``--forecast`` is
        ``forecast=True``. A repeatable flag takes a list, and ``transform`` also a dict such as ``{"log": "sd"}``.
        ``compare_with`` takes a folder or an earlier result.

    Returns
    -------
    Result, or Posteriors with ``by``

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
    words, mapping = (shlex.split(options), {}) if isinstance(options, str) else ([], options or {})
    given = {
        key.removeprefix("--").replace("_", "-"): value for key, value in {"by": by, **mapping, **keywords}.items()
    }
    earlier: Any = given.pop("compare-with") if isinstance(given.get("compare-with"), (Result, Posteriors)) else None
    named = {**options_of(given), **options_of({"master": master, "driver-memory": driver_memory, "conf": conf})}
    settings = take_startup_flags(named)
    # In Spark 3.5, a DataFrame of Spark Connect is no instance of DataFrame.
    frame: Any = draws if type(draws).__module__.startswith("pyspark.sql") or isinstance(draws, DataFrame) else None
    paths = [] if frame is not None else _paths_in(draws)
    table = None
    if paths is None:
        # NumPy is imported only here, since a cluster's driver may lack it.
        from ._draws import hand_over

        table = hand_over(draws)
        if group_by_chain is not None and table.container == "mapping":
            named.setdefault("axes", ["chain,draw" if group_by_chain else "draw"])

    is_streamed = frame is not None and _connect.is_connect(frame)

    def request_in(folder: str) -> str:
        named["draws"] = paths or []
        if table is not None:
            table.write(Path(folder, "draws.handed-over"))
            named["draws"] = [f"file:{folder}/draws.handed-over"]
        elif is_streamed:
            named["draws"] = [f"file:{_connect.download(frame, Path(folder))}"]
        if earlier is not None:
            earlier._write(Path(folder, "earlier"))
            named["compare-with"] = [f"file:{folder}/earlier"]
        request = {"directory": os.getcwd(), "words": words, "options": named, "tables": True}
        return json.dumps({**request, "scratch": f"{folder}/result"})

    session = frame.sparkSession if frame is not None else spark or (None if settings else _session.current())
    if frame is not None and not is_streamed and settings:
        raise InvalidInputError("A Spark DataFrame is read by its own session, so Spark's settings cannot be given.")
    if session is not None and not settings and _session.has_jar(session):
        with tempfile.TemporaryDirectory(prefix="posterior-blocks-") as folder:
            answer = _session.answer(session, request_in(folder), frame)
            result = _result_of(answer.reply(), session, answer.result())
    else:
        is_remote = any(re.match(r"(?!file:)[A-Za-z][-+.A-Za-z0-9]*:/", path) for path in paths or [])
        needs_session = (frame is not None and not is_streamed) or (session is not None and is_remote and not settings)
        if needs_session or not _worker.JOB.is_dir():
            raise _session.lacking_jar(session)
        with _worker.borrowed(settings) as worker, tempfile.TemporaryDirectory(dir=worker.scratch) as folder:
            reply = worker.exchange(request_in(folder))
            if reply is None:
                raise worker.failure()
            result = _result_of(reply, session, None)
    for remark in result.json["remarks"]:
        if remark["kind"] == "warning":
            warnings.warn(in_python_words(remark["parts"]), BlocksWarning, stacklevel=2)
    return result


def _result_of(line: str | bytes, session: SparkSession | None, java: object) -> Result | Posteriors:
    reply = json.loads(line)
    if "folder" not in reply:
        return Result._of_reply(reply, session, java)
    result: Posteriors = read(reply["folder"])
    result._summary = in_python_words(reply["text"])
    return result


def _paths_in(draws: Any) -> list[str] | None:
    """None for draws in memory."""
    if isinstance(draws, (str, os.PathLike)):
        return [os.fspath(draws)]
    is_array = hasattr(draws, "__array__") and getattr(draws, "ndim", 0) == 1 and draws.dtype.kind in "OU"
    if not is_array and not isinstance(draws, (Sequence, Set, Iterator, ValuesView)):
        return None
    items = list(draws)
    return [os.fspath(item) for item in items] if all(isinstance(i, (str, os.PathLike)) for i in items) else None
