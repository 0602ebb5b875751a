// Hosts that are busy, slow, silent or careless, imitated on loopback.

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { createEngine } from "rastercast";
import { rangeRoute, writeNetCDF4, zarr2 } from "./fixtures.mjs";
import { root, serve, temporaryFolder, waveCube } from "./helpers.mjs";

const engine = await createEngine({ workers: 1 });
after(() => engine.close());

const wave = waveCube({ steps: 4, rows: 100, columns: 100 });
const classic = await engine.export(wave, { format: "netcdf" });
// HDF5 reads by requests that block.
const path = join(temporaryFolder(), "wave.nc");
await writeNetCDF4(path, { time: [0, 1, 2, 3], lat: wave.y, lon: wave.x }, (create) =>
  create({ data: wave.values, shape: [4, 100, 100] }),
);
const hdf5 = readFileSync(path);

const rangesOf = (data) => rangeRoute(data.length, (start, end) => data.subarray(start, end));

/** The address of a file whose nth request, from 1, goes to `route(request, response, n)`. */
async function hosted(t, route, name = "a.nc") {
  let count = 0;
  const server = await serve(root, { route: (request, response) => route(request, response, ++count) ?? true });
  t.after(() => server.close());
  return server.url + name;
}

const assertWave = async (url) => assert.deepEqual((await engine.open(url)).values, wave.values);

test("a busy server and a dropped connection are tried again, by requests that block too", async (t) => {
  const mishaps = [
    (_, response) => response.writeHead(503, { "retry-after": "0" }).end(),
    (_, response) => response.writeHead(429, { "retry-after": new Date(0).toUTCString() }).end(),
    (_, response) => void response.writeHead(206, { "content-length": 99 }).write("CDF", () => response.destroy()),
  ];
  for (const mishap of mishaps) {
    for (const data of [classic, hdf5]) {
      let asked = 0;
      const url = await hosted(t, (request, response, n) => {
        asked = n;
        return (n === 1 || n === 3 ? mishap : rangesOf(data))(request, response);
      });
      await assertWave(url);
      assert.ok(asked >= 4);
    }
  }
});

test("Retry-After is waited out if it is short and reported if it is long, and retries end", async (t) => {
  const times = [];
  const busyOnce = (request, response, n) => {
    times.push(performance.now());
    return n === 1 ? response.writeHead(429, { "retry-after": "1" }).end() : rangesOf(classic)(request, response);
  };
  await assertWave(await hosted(t, busyOnce));
  assert.ok(times[1] - times[0] > 950);

  for (const [wait, requests, message] of [
    ["600", 1, /HTTP 503.*in 600 seconds/],
    ["0", 4, /HTTP 503.*busy/],
  ]) {
    let asked = 0;
    const url = await hosted(t, (_, response, n) => {
      asked = n;
      return response.writeHead(503, { "retry-after": wait }).end();
    });
    await assert.rejects(engine.open(url), { code: "bad-file", message });
    assert.equal(asked, requests);
  }
});

test("short ranges are joined, and a weakened ETag is no change", async (t) => {
  const url = await hosted(t, (request, response, n) => {
    const [first, last] = request.headers.range.match(/\d+/g).map(Number);
    request.headers.range = `bytes=${first}-${Math.min(last, first + 9999)}`;
    return rangesOf(classic)(request, response.setHeader("etag", n % 2 ? 'W/"1"' : '"1"'));
  });
  await assertWave(url);
});

test("a file that changes between ranges is an error", async (t) => {
  const longer = Buffer.concat([classic, classic]);
  for (const route of [
    (request, response, n) => rangesOf(n > 1 ? longer : classic)(request, response),
    (request, response, n) => rangesOf(classic)(request, response.setHeader("etag", `"${n}"`)),
  ]) {
    await assert.rejects(engine.open(await hosted(t, route)), {
      id: "server-changed",
      message: /changed on the server/,
    });
  }
});

test("a length is not believed unless the file ends there", async (t) => {
  for (const stated of [gzipSync(classic).length, classic.length - 1, classic.length + 1]) {
    const url = await hosted(t, (request, response) => {
      if (request.method === "HEAD") return response.writeHead(200, { "content-length": stated }).end();
      const [first, last] = request.headers.range?.match(/\d+/g).map(Number) ?? [];
      if (first === undefined) return response.end(classic);
      return response.writeHead(first < classic.length ? 206 : 416).end(classic.subarray(first, last + 1));
    });
    await assertWave(url);
  }
});

test("a password is sent, and neither it nor a key is ever quoted", async (t) => {
  const login = `Basic ${btoa("me:p@ss")}`;
  const url = await hosted(t, (request, response) =>
    request.headers.authorization === login ? rangesOf(classic)(request, response) : response.writeHead(401).end(),
  );
  await assertWave(url.replace("//", "//me:p%40ss@"));
  const secret = `${url.replace("//", "//me:SECRET@")}?key=SECRET`;
  for (const address of [secret, secret.replace("http", "s3"), secret.replace("127.0.0.1", "[")]) {
    await assert.rejects(engine.open(address), ({ code, message }) => code !== "internal" && !/SECRET/.test(message));
  }
});

test("a web page in place of a Zarr chunk is a gap, unless a login has run out", async (t) => {
  const { "tas/1.0.0": _, ...store } = zarr2();
  const open = async (expires) => {
    let expired = false;
    const route = (request, response) => {
      const key = request.url.slice("/a.zarr/".length);
      expired ||= expires && key === "tas/1.0.0";
      return response.end((!expired && store[key]) || "<!DOCTYPE html><p>Welcome");
    };
    return engine.open(await hosted(t, route, "a.zarr"), { variable: "tas" });
  };
  assert.deepEqual([...(await open(false)).values.slice(11, 13)], [11.5, Number.NaN]);
  await assert.rejects(open(true), { code: "bad-file", message: /web page/ });
});

// The engine waits 30 seconds, so this takes the part that waits and gives it less patience.
test("silence ends a request, and a slow answer does not", async (t) => {
  const outfile = join(temporaryFolder(), "remote.mjs");
  await build({ entryPoints: [join(root, "js/src/files/remote.ts")], bundle: true, format: "esm", outfile });
  const { Remote } = await import(pathToFileURL(outfile));
  const silent = { code: "bad-file", message: /^a\.nc .*silent for 0\.1 seconds/ };
  for (const route of [() => {}, (_, response) => void response.write("CDF")]) {
    const remote = new Remote("a.nc", await hosted(t, route), 100);
    await assert.rejects(remote.request(), silent);
    assert.throws(() => remote.requestBlocking("bytes=0-9"), silent);
  }

  const trickle = async (_, response) => {
    for (let i = 0; i < 30; i++) await new Promise((resolve) => response.write("x", () => setTimeout(resolve, 50)));
    return response.end();
  };
  const { body } = await new Remote("a.nc", await hosted(t, trickle), 1000).request();
  assert.equal(Buffer.concat(body).length, 30);
});
