import json
import os
import signal
import subprocess
import time

import numpy as np
import pytest
from conftest import THEOPH, THEOPH_BLOCKS, python


def has_ended(pid):
    for _ in range(600):
        state = subprocess.run(["ps", "-o", "stat=", "-p", str(pid)], capture_output=True, text=True).stdout
        if not state or state.startswith("Z"):
            return True
        time.sleep(0.1)
    return False


def test_an_array_needs_only_numpy_and_pyspark_and_its_session_ends_with_python(theoph, tmp_path):
    np.save(tmp_path / "draws.npy", theoph)
    code = """
        import json, os, sys
        sys.modules.update(dict.fromkeys(["pandas", "pyarrow", "xarray", "arviz"]))
        import numpy, posterior_blocks, pyspark
        result = posterior_blocks.run(numpy.load(sys.argv[1]), blocks="2:20")
        spark = pyspark.SparkContext.getOrCreate()
        print(json.dumps([result.json["blocks"], spark.getConf().get("spark.locality.wait"), spark._gateway.proc.pid]))
        sys.stdout.flush()
        os._exit(0)
    """
    blocks, setting, jvm = json.loads(python(code, tmp_path / "draws.npy").stdout.readline())
    assert [block["positions"] for block in blocks] == THEOPH_BLOCKS
    assert setting == "0s"
    assert has_ended(jvm)


def test_a_session_without_the_jar_is_left_as_it_is():
    code = """
        import json, sys, pandas, posterior_blocks, pytest
        from pyspark.sql import SparkSession
        spark = SparkSession.builder.master("local[1]").config("spark.ui.enabled", False).getOrCreate()
        frame = spark.range(3)
        before = spark.sparkContext.getConf().getAll()
        result = posterior_blocks.run(pandas.read_csv(sys.argv[1]), blocks="2:20", forecast=True)
        assert "forecast" in result.json and len(result.to_pandas()) == 40
        with pytest.raises(posterior_blocks.InvalidInputError, match="^--exclude.*nothing|nothing.*--exclude"):
            posterior_blocks.run(sys.argv[1], exclude="nothing")
        assert spark.sparkContext.getConf().getAll() == before
        with pytest.raises(ImportError, match="--jars /.*jar"):
            posterior_blocks.run(frame)
        print(json.dumps(result.json["blocks"]))
    """
    assert [block["positions"] for block in json.loads(python(code, THEOPH).communicate()[0])] == THEOPH_BLOCKS


@pytest.mark.parametrize("settings", ["{}", "dict(driver_memory='3g')"])
def test_ctrl_c_ends_the_job_and_not_python(settings):
    code = f"""
        import numpy, posterior_blocks, psutil, pyspark, time, threading
        def announce():
            while sum(sum(child.cpu_times()[:2]) for child in psutil.Process().children()) < 25:
                time.sleep(0.2)
            print("running", flush=True)
        threading.Thread(target=announce, daemon=True).start()
        draws = numpy.random.default_rng(1).normal(size=(300, 17000))
        try:
            posterior_blocks.run(draws, **{settings})
        except KeyboardInterrupt:
            if {settings}:
                print("left", len(psutil.Process().children()))
            else:
                time.sleep(1)
                print("left", len(pyspark.SparkContext.getOrCreate().statusTracker().getActiveJobsIds()))
                assert len(posterior_blocks.run(draws[:, :5]).names) == 5
    """
    process = python(code)
    assert process.stdout.readline() == "running\n"
    os.kill(process.pid, signal.SIGINT)
    assert process.communicate()[0] == "left 0\n"
    assert process.returncode == 0
