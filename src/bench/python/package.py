"""Times the Python package on the draws of an .npy file in memory, with its import and Java's start.

It prints the seconds, the growth of Python's peak memory over the array's size, and each parameter's block.
"""

import resource
import sys
import time

import numpy as np

draws = np.load(sys.argv[1])
before = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
start = time.perf_counter()

import posterior_blocks  # noqa: E402

blocks = posterior_blocks.run(draws, blocks="2:50").block_indices
seconds = time.perf_counter() - start
growth = 1024 * (resource.getrusage(resource.RUSAGE_SELF).ru_maxrss - before) / draws.nbytes
labels = np.repeat(np.arange(1, len(blocks) + 1), list(map(len, blocks)))[np.argsort(np.concatenate(blocks))]
print("\nmeasured:", seconds, growth, *labels)
