// A row of the benchmark is [work, where, rastercast, against, result], and then the target and whether it
// is met, if it has one.

export const MB = 1e6;
export const figure = (value) => (value >= 100 ? value.toFixed(0) : value.toPrecision(value >= 10 ? 2 : 3));
export const time = (ms) => (ms >= 1000 ? `${(ms / 1000).toFixed(1)} s` : `${ms.toFixed(ms < 10 ? 1 : 0)} ms`);
export const size = (bytes) => `${(bytes / MB).toFixed(0)} MB`;

export function faster(work, where, { us, peer }, against, target) {
  const ratio = peer / us;
  const result = `${figure(ratio)}× as fast`;
  return [work, where, time(us), `${against}: ${time(peer)}`, result, `${target}×`, ratio >= target];
}

/** A row for a cost, which is "time" or "memory", that may be `limit` times the peer's. */
export function within(work, where, { us, peer }, against, limit, cost = "time") {
  const [ratio, amount] = [us / peer, cost === "time" ? time : size];
  const result = `${figure(ratio)}× the ${cost}`;
  return [work, where, amount(us), `${against}: ${amount(peer)}`, result, `at most ${limit}×`, ratio <= limit];
}

/** Runs `rows` in each host in turn, and puts like rows together. */
export async function inEachHost(hosts, rows) {
  const byHost = [];
  for (const host of hosts) byHost.push(await rows(host));
  return byHost[0].flatMap((_, i) => byHost.map((each) => each[i]));
}
