"""The SciPy side of quantiles.ts. Each line of input names a function, its parameters and a file of uniforms; the
answer is a line with the milliseconds that one vectorized call took, and the results go to FILE.out."""
import json
import sys
import time

import numpy
import scipy
from scipy import special, stats

FUNCTIONS = {
    "ndtri": special.ndtri,
    "gammaincinv": special.gammaincinv,
    "betaincinv": special.betaincinv,
    "chndtrix": lambda degrees, noncentrality, u: special.chndtrix(u, degrees, noncentrality),
    "invgauss.ppf": lambda mu, shape, u: stats.invgauss.ppf(u, mu / shape, scale=shape),
}

print(scipy.__version__, flush=True)
for line in sys.stdin:
    name, parameters, file, count = json.loads(line)
    uniforms = numpy.fromfile(file, count=count)
    start = time.perf_counter()
    results = FUNCTIONS[name](*parameters, uniforms)
    elapsed = time.perf_counter() - start
    results.tofile(file + ".out")
    print(1000 * elapsed, flush=True)
