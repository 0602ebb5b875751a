// The parts of the benchmark. Each gives its rows.

import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { dist, goSupport, root } from "../../js/wasm.mjs";
import { jittered, rowsOf } from "./data.mjs";
import { coldStarts, inFreshNode } from "./hosts.mjs";
import { largeSections } from "./large.mjs";
import { COMPONENTS, checkAgreement, median } from "./races.mjs";
import { faster, figure, inEachHost, MB, size, time, within } from "./rows.mjs";

/** Single-thread NumPy on the same inputs, or undefined if no Python has it. */
function numpy(cube, rounds) {
  const matrices = Array.from({ length: rounds }, (_, seed) => rowsOf(jittered(cube, seed)));
  const args = [join(root, "bench/peers/pca.py"), matrices[0].length, matrices[0][0].length, COMPONENTS];
  const input = Float64Array.from(matrices.flat(2));
  const env = { ...process.env, OMP_NUM_THREADS: "1", OPENBLAS_NUM_THREADS: "1", VECLIB_MAXIMUM_THREADS: "1" };
  for (const python of [process.env.PYTHON, "python3", "/usr/bin/python3"].filter(Boolean)) {
    const { status, stdout } = spawnSync(python, args, { input, env });
    if (status === 0) return JSON.parse(stdout);
  }
}

function againstNumPy(where, { pca, eigenvalues }, cube) {
  const runs = numpy(cube, eigenvalues.length);
  if (!runs) return ["The same", where, time(pca), "NumPy is not installed", ""];
  checkAgreement(
    "NumPy",
    eigenvalues,
    runs.map((run) => run.eigenvalues),
    1e-6 * eigenvalues[0][0],
  );
  const ms = median(runs.map((run) => run.ms));
  return within("The same", where, { us: pca, peer: ms }, "native NumPy", 7);
}

/** Runs in its own process. Returns its memory after 500 forecasts, by when V8 has optimised the code, and after 500 more. */
async function memoryOverForecasts() {
  const { field } = await import("./bench/speed/data.mjs");
  const engine = await (await import("rastercast")).createEngine({ workers: 2 });
  const after = async (count) => {
    for (let seed = 0; seed < count; seed++) await engine.forecast(field({ steps: 60, rows: 10, columns: 20, seed }));
    globalThis.gc();
    return process.memoryUsage.rss();
  };
  return [await after(500), await after(500)];
}

export const sections = {
  raster: ({ hosts, cube }) =>
    inEachHost(hosts, async ({ name, race }) => {
      const result = await race("raster");
      const { pca, tpca, auto, peer } = result;
      return [
        faster(`\`pca\`, ${COMPONENTS} components`, name, { us: pca, peer }, "ml-pca", 40),
        againstNumPy(name, result, cube),
        faster("`forecast`, `tpca`, no intervals", name, { us: tpca, peer }, "ml-pca's PCA alone", 8),
        faster("`forecast`, all defaults", name, { us: auto, peer }, "ml-pca's PCA alone", 2.5),
      ];
    }),

  outlook: ({ hosts }) =>
    inEachHost(hosts, async ({ name, race }) => {
      const [peer, everything, question, guided] = await race("outlook");
      const row = (work, us, limit) => within(work, name, { us, peer }, "all defaults", limit);
      return [
        row("With `span`, `terciles`, 50 areas and a predictor", everything, 2),
        row("A second question of a fit: a span, terciles, a threshold and an area", question, 0.25),
        row("Five models as `guidance`, on 40 years of 10,000 cells", guided, 2),
      ];
    }),

  series: ({ hosts }) =>
    inEachHost(hosts, async ({ name, race }) => {
      const { arima, stl } = await race("series");
      return [
        faster("Automatic seasonal ARIMA, 360 points", name, arima, "arima", 3),
        faster("STL and forecast, 360 points", name, stl, "augurs MSTL", 1),
      ];
    }),

  stall: ({ hosts }) =>
    inEachHost(hosts, async ({ name, race }) => [
      within("The caller's longest stall during `stpca`", name, await race("stall"), "the whole forecast", 0.5),
    ]),

  start: ({ hosts }) =>
    inEachHost(hosts, async (host) => [
      faster(
        "Cold start to a first forecast",
        host.name,
        await coldStarts(host, "pyodide"),
        "Pyodide's start alone",
        10,
      ),
    ]),

  backtest: ({ hosts }) =>
    inEachHost(hosts, async ({ name, race }) => [
      faster("A 12-origin backtest of `auto`", name, await race("backtest"), "one worker", 1.7),
    ]),

  kernel() {
    const timesOf = (...flags) => {
      const args = [
        "js/gotest.mjs",
        "-run=^$",
        "-bench=^BenchmarkGram$",
        "-count=3",
        ...flags,
        "./core/internal/linalg",
      ];
      const output = execFileSync(process.execPath, args, { cwd: root, encoding: "utf8" });
      return (name) =>
        median(
          [...output.matchAll(new RegExp(`Gram/${name}\\S*\\s+\\d+\\s+([\\d.]+) ns/op`, "g"))].map(
            ([, ns]) => ns / 1e6,
          ),
        );
    };
    // postlink speeds up gonum far more than our kernel, so the pair is timed with it and without.
    const linked = timesOf(`-exec=env -i ${process.execPath} ${join(goSupport(), "wasm_exec_node.js")}`);
    const rewritten = timesOf();
    const row = (work, ms) => faster(work, "Node", { us: ms("linalg"), peer: ms("gonum") }, "gonum", 10);
    return [
      row("Gram matrix of 399 × 2256, both as Go links them", linked),
      row("The same, both after `postlink`", rewritten).slice(0, -2),
    ];
  },

  size() {
    const gzipped = (...paths) => paths.reduce((sum, path) => sum + gzipSync(readFileSync(path)).length / MB, 0);
    const us = gzipped(join(dist, "rastercast.wasm"));
    const pyodide = ["pyodide.asm.wasm", "pyodide.asm.mjs", "python_stdlib.zip"];
    const peer = gzipped(...pyodide.map((name) => join(root, "bench/peers/node_modules/pyodide", name)));
    const against = `Pyodide without NumPy: ${figure(peer)} MB`;
    return [
      [
        "`rastercast.wasm`, gzipped",
        "",
        `${figure(us)} MB`,
        against,
        `${figure(peer / us)}× as small`,
        "2.15 MB",
        us <= 2.15,
      ],
    ];
  },

  ...largeSections,

  leak() {
    const [before, after] = inFreshNode(`(${memoryOverForecasts})()`, ["--expose-gc"]).value;
    const growth = (100 * (after - before)) / before;
    const result = `${Math.abs(growth).toFixed(1)} % ${growth < 0 ? "less" : "more"}`;
    return [
      [
        "Memory after 500 more forecasts",
        "Node",
        size(after),
        `after the first 500: ${size(before)}`,
        result,
        "flat: 10 %",
        growth <= 10,
      ],
    ];
  },
};
