"""A real Spark Connect server on loopback, which lacks the jar as a managed platform's does."""

import os
import signal
import socket

import posterior_blocks as pb
import pytest
from conftest import THEOPH, THEOPH_BLOCKS, positions, python
from pyspark.sql.connect.session import SparkSession

SERVER = """
    import sys, time, pyspark.sql
    settings = {
        "spark.plugins": "org.apache.spark.sql.connect.SparkConnectPlugin",
        "spark.connect.grpc.binding.address": "127.0.0.1",
        "spark.connect.grpc.binding.port": sys.argv[1],
        "spark.ui.enabled": "false",
    }
    pyspark.sql.SparkSession.builder.master("local[2]").config(map=settings).getOrCreate()
    print("ready", flush=True)
    time.sleep(600)
"""


@pytest.fixture(scope="module")
def spark():
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    server = python(SERVER, port)
    try:
        assert server.stdout.readline() == "ready\n"
        session = SparkSession(f"sc://127.0.0.1:{port}")
        yield session
        session.stop()
    finally:
        os.killpg(server.pid, signal.SIGKILL)


def test_a_data_frame_streams_to_the_worker(spark, monkeypatch):
    monkeypatch.setenv("SPARK_REMOTE", "sc://127.0.0.1:1")
    monkeypatch.setattr("posterior_blocks._connect.ROW_GROUP_BYTES", 100_000)
    draws = spark.read.csv(str(THEOPH), header=True, inferSchema=True).repartition(5)
    result = pb.run(draws, blocks="2:20")
    assert positions(result) == THEOPH_BLOCKS
    assert (result.json["draw_count"], result.json["chain_count"]) == (2000, 2)
    assert result.blocks.count() == 40

    results = pb.run(draws.crossJoin(spark.range(3).toDF("store")), by="store", blocks="2:20")
    assert [positions(one) for one in results.values()] == [THEOPH_BLOCKS] * 3


def test_rows_without_an_iteration_have_no_order(spark):
    draws = spark.range(500).selectExpr("array(randn(1), randn(2), randn(3)) as v")
    result = pb.run(draws)
    assert (result.names, result.json["trust"]["verdict"]) == (["V1", "V2", "V3"], "unknown")


def test_one_that_no_disk_holds_is_refused_with_the_way_to_submit_the_jar(spark):
    terabytes = spark.range(0, 10**9, 1, 2).selectExpr("array_repeat(double(id), 10000) as v")
    with pytest.raises(pb.InvalidInputError, match=r"1,000,000,000 rows do not fit.*spark-submit.*--table"):
        pb.run(terabytes)
    with pytest.raises(pb.InvalidInputError, match="no rows"):
        pb.run(terabytes.limit(0))
