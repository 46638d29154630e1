"""Runs the example of docs/library.md in PySpark. Its arguments are that example, a folder and Spark Connect's port."""

import os
import pathlib
import pickle
import sys

import posterior_blocks
from pyspark.errors import IllegalArgumentException
from pyspark.sql import SparkSession
from pyspark.sql.connect.session import SparkSession as ConnectSession


def refusal(kind, *arguments):
    try:
        posterior_blocks.run(*arguments)
    except kind as error:
        return str(error)
    raise AssertionError("It was not refused")


assert ".jar" in posterior_blocks.__file__
spark = SparkSession.builder.getOrCreate()
theoph = pathlib.Path("src/example/theoph.csv")
example = {}
exec(pathlib.Path(sys.argv[1]).read_text(), example)

options = {"blocks": "2:20", "exclude": (), "max_size": None, "output": pathlib.Path(sys.argv[2], "out")}
from_path = posterior_blocks.run(theoph, options)
assert from_path.json["blocks"] == example["result"].json["blocks"]
assert from_path.silhouette.where("chosen").first().n == 14
assert from_path.proposals.count() == 0
assert "stretch" in from_path.joint_move.columns
assert posterior_blocks.run([theoph], {"include": ["log_cl", "log_ka"]}).blocks.count() == 24

assert from_path.java.blocks().size() == 14
assert pickle.loads(pickle.dumps(from_path)).block_names == from_path.block_names
# The JVM's working directory stays as it was.
theoph = theoph.absolute()
os.chdir(sys.argv[2])
assert posterior_blocks.run(theoph, blocks=14, compare_with="out", output="second").json["comparison"]["moved"] == []
assert pathlib.Path("second/_SUCCESS").exists()

assert "Did you mean `blocks`?" in refusal(IllegalArgumentException, theoph, {"bloks": 3})
twice = example["draws"].crossJoin(spark.range(2).toDF("store"))
assert posterior_blocks.run(twice, by="store", blocks="2:20")[1].block_names == from_path.block_names
connect = ConnectSession(f"sc://127.0.0.1:{sys.argv[3]}")
assert "--table" in refusal(ValueError, connect.range(10))
assert "--table" in refusal(ValueError, theoph, None, connect)
connect.stop()
# Spark Connect's server would keep the JVM alive.
spark.stop()
