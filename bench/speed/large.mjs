// The parts of the benchmark on how time and memory grow, and on how they compare with the first release's.

import { COMPONENTS, median } from "./races.mjs";
import { buildRelease, RELEASE } from "./release.mjs";
import { faster, figure, inEachHost, MB, size, time, within } from "./rows.mjs";

const GLOBAL = { steps: 480, rows: 180, columns: 360, workers: 2 };

/** Runs each job in a fresh process, in turns. Returns the median time and peak memory of each. */
async function inTurns(host, rounds, jobs) {
  const runs = jobs.map(() => []);
  for (let round = 0; round < rounds; round++) {
    for (const [i, job] of jobs.entries()) runs[i].push(await host.onField(job));
  }
  return runs.map((own) => ({ ms: median(own.map(({ value }) => value)), peak: median(own.map(({ peak }) => peak)) }));
}

export const largeSections = {
  release: ({ hosts }) =>
    inEachHost(hosts, async ({ name, race }) => {
      const { today, released, outlook } = await race("release", buildRelease());
      const work = "With `span`, `terciles`, 50 areas and a predictor";
      return [
        within("`forecast`, all defaults", name, { us: today, peer: released }, RELEASE, 1.25),
        within(work, name, { us: outlook, peer: today }, "all defaults", 2),
      ];
    }),

  global: ({ hosts }) =>
    inEachHost(hosts, async (host) => {
      const [library, gappy] = [buildRelease(), { ...GLOBAL, gaps: 0.1 }];
      const leading = { ...GLOBAL, method: "pca", options: { components: COMPONENTS } };
      const jobs = [GLOBAL, { ...GLOBAL, library }, { ...GLOBAL, workers: 1 }, leading];
      const [today, released, alone, pca] = await inTurns(host, 5, jobs);
      const [withGaps, releasedWithGaps] = await inTurns(host, 1, [gappy, { ...gappy, library }]);
      const memory = (work, us, peer) =>
        within(work, host.name, { us: us.peak, peer: peer.peak }, RELEASE, 0.75, "memory");
      return [
        faster("The global field, all defaults", host.name, { us: today.ms, peer: released.ms }, RELEASE, 2.5),
        within("The same", host.name, { us: today.ms, peer: pca.ms }, `its \`pca\`, ${COMPONENTS} components`, 2),
        faster("The same", host.name, { us: today.ms, peer: alone.ms }, "one worker", 1.6),
        memory("Its peak memory", today, released),
        faster("With a tenth missing", host.name, { us: withGaps.ms, peer: releasedWithGaps.ms }, RELEASE, 2.5),
        memory("Its peak memory", withGaps, releasedWithGaps),
      ];
    }),

  scale: ({ hosts }) =>
    inEachHost(hosts, async (host) => {
      const shape = { steps: 400, rows: 40, columns: 50, workers: 2 };
      const [base, wide, long] = await inTurns(host, 3, [shape, { ...shape, rows: 400 }, { ...shape, steps: 4000 }]);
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
