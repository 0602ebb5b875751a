// The main journey in WebKit, Safari's engine, as WebKitGTK builds it. `make test-webkit` gives it a display.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { checkJourney } from "../browser/page-journey.mjs";
import { findProgram, serve, temporaryFolder } from "../helpers.mjs";

/** The driver cannot choose a port and say which, so it is given one that was free a moment ago. */
async function freeAddress() {
  const server = await serve(temporaryFolder());
  await server.close();
  return new URL(server.url);
}

async function browse(t, url) {
  const program = findProgram("WebKitWebDriver");
  assert.ok(program, "no WebKitWebDriver was found: on Debian, install webkit2gtk-driver");
  const address = await freeAddress();
  const driver = spawn(program, [`--port=${address.port}`], { stdio: "ignore" });
  const exited = once(driver, "exit");
  const send = async (method, path, body) => {
    const response = await fetch(new URL(path, address), { method, body: body && JSON.stringify(body) });
    const { value } = await response.json();
    assert.ok(response.ok, value?.message);
    return value;
  };
  let session;
  t.after(async () => {
    if (session) await send("DELETE", session);
    await Promise.all([driver.kill(), exited]);
  });
  while (driver.exitCode === null && !(await send("GET", "status").catch(() => undefined))) await setTimeout(100);
  session = `session/${(await send("POST", "session", { capabilities: {} })).sessionId}`;
  await send("POST", `${session}/url`, { url });
  return exited;
}

test(
  "WebKit opens the sample, takes a dropped NetCDF-4 file and draws its forecast and outlook",
  { timeout: 180_000 },
  (t) => checkJourney(t, (url) => browse(t, url)),
);
