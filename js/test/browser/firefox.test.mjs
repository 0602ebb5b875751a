// The main journey in Firefox.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { findProgram, temporaryFolder } from "../helpers.mjs";
import { checkJourney } from "./page-journey.mjs";

const firefox = process.env.FIREFOX || findProgram("firefox-esr", "firefox");

/** With no name look-ups, Firefox reaches nothing but the test's server. */
const PREFERENCES = {
  "network.dns.disabled": true,
  "network.proxy.type": 0,
  "network.captive-portal-service.enabled": false,
  "network.connectivity-service.enabled": false,
  "datareporting.policy.dataSubmissionEnabled": false,
  "browser.shell.checkDefaultBrowser": false,
  "browser.aboutwelcome.enabled": false,
};

test(
  "Firefox opens the sample, takes a dropped NetCDF-4 file and draws its forecast and outlook",
  {
    skip: !firefox && "no Firefox was found: run `make browsers`, or set FIREFOX to the path of one",
    timeout: 180_000,
  },
  (t) =>
    checkJourney(t, (url) => {
      const profile = temporaryFolder();
      const lines = Object.entries(PREFERENCES).map(([name, value]) => `user_pref("${name}", ${value});`);
      writeFileSync(join(profile, "user.js"), lines.join("\n"));
      const child = spawn(firefox, ["--headless", "--no-remote", "--profile", profile, url], { stdio: "ignore" });
      const exited = once(child, "exit");
      t.after(() => Promise.all([child.kill(), exited]));
      return exited;
    }),
);
