"""PCA by the Gram route, in NumPy. Reads float64 matrices from stdin; prints each one's time and eigenvalues."""

import json
import sys
import time

import numpy as np

steps, cells, components = map(int, sys.argv[1:])
results = []
for data in np.frombuffer(sys.stdin.buffer.read()).reshape(-1, steps, cells):
    start = time.perf_counter()
    centred = data - data.mean(axis=0)
    values, vectors = np.linalg.eigh(centred @ centred.T)
    values, vectors = values[::-1][:components], vectors[:, ::-1][:, :components]
    patterns = np.ascontiguousarray(vectors.T) @ centred / np.sqrt(values)[:, None]
    elapsed = 1000 * (time.perf_counter() - start)
    results.append({"ms": elapsed, "eigenvalues": (values / (steps - 1)).tolist()})
print(json.dumps(results))
