// The parts of the benchmark on how time and memory grow, and on how they compare with an earlier commit's.

import { coldStarts } from "./hosts.mjs";
import { COMPONENTS, median } from "./races.mjs";
import { buildRelease, RELEASE } from "./release.mjs";
import { faster, figure, inEachHost, MB, size, time, within } from "./rows.mjs";

const GLOBAL = { steps: 480, rows: 180, columns: 360, workers: 2 };
const SMALL = { steps: 400, rows: 40, columns: 50, workers: 2 };

/** Runs each job in a fresh process, in turns. Returns the median time and peak memory of each. */
async function inTurns(host, rounds, jobs) {
  const runs = jobs.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [i, job] of jobs.entries()) runs[i].push(await host.onField(job));
  }
  return runs.map((own) => ({ ms: median(own.map(({ value }) => value)), peak: median(own.map(({ peak }) => peak)) }));
}

export const largeSections = {
  change: ({ hosts }) =>
    inEachHost(hosts, async (host) => {
      const library = buildRelease();
      const row = (work, pair, cost) => within(work, host.name, pair, RELEASE, 1.15, cost);
      const rows = Object.entries(await host.race("change", library)).map(([work, pair]) => row(work, pair));
      rows.push(row("Cold start to a first forecast", await coldStarts(host, "rastercast", library)));
      const fields = {
        "The global field": GLOBAL,
        "With a tenth missing": { ...GLOBAL, gaps: 0.1 },
        "400 steps of 20,000 cells": { ...SMALL, rows: 400 },
        "4,000 steps of 2,000 cells": { ...SMALL, steps: 4000 },
      };
      for (const [work, job] of Object.entries(fields)) {
        const [us, peer] = await inTurns(host, 3, [job, { ...job, library }]);
        rows.push(row(work, { us: us.ms, peer: peer.ms }));
        rows.push(row("Its peak memory", { us: us.peak, peer: peer.peak }, "memory"));
      }
      return rows;
    }),

  global: ({ hosts }) =>
    inEachHost(hosts, async (host) => {
      const leading = { ...GLOBAL, method: "pca", options: { components: COMPONENTS } };
      const jobs = [GLOBAL, { ...GLOBAL, workers: 1 }, leading, { ...GLOBAL, gaps: 0.1 }];
      const [whole, alone, pca, gappy] = await inTurns(host, 3, jobs);
      const values = 4 * GLOBAL.steps * GLOBAL.rows * GLOBAL.columns;
      return [
        within(
          "The global field",
          host.name,
          { us: whole.ms, peer: pca.ms },
          `its \`pca\`, ${COMPONENTS} components`,
          2,
        ),
        faster("The same", host.name, { us: whole.ms, peer: alone.ms }, "one worker", 1.6),
        within("Its peak memory", host.name, { us: whole.peak, peer: values }, "its values as Float32", 5, "memory"),
        within("With a tenth missing", host.name, { us: gappy.ms, peer: whole.ms }, "none missing", 2.5),
      ];
    }),

  scale: ({ hosts }) =>
    inEachHost(hosts, async (host) => {
      const [base, wide, long] = await inTurns(host, 3, [SMALL, { ...SMALL, rows: 400 }, { ...SMALL, steps: 4000 }]);
      const cost = ({ ms, peak }) => `${time(ms)}, ${size(peak)}`;
      const row = (work, large) => {
        const [slower, larger] = [large.ms / base.ms, large.peak / base.peak];
        const result = `${figure(slower)}× the time, ${figure(larger)}× the memory`;
        const against = `400 steps of 2,000 cells: ${cost(base)}`;
        return [work, host.name, cost(large), against, result, "10×", Math.max(slower, larger) <= 10];
      };
      return [row("10× the cells", wide), row("10× the steps", long)];
    }),

  async limit({ hosts }) {
    const { value, peak } = await hosts.at(-1).onField({ steps: 500, rows: 400, columns: 500, workers: 2 });
    const [work, against, limit] = ["The largest cube, 100 million values", "its Float32 size: 400 MB", 1400 * MB];
    return [[work, "Chromium", time(value), against, `${size(peak)} at the peak`, size(limit), peak < limit]];
  },
};
