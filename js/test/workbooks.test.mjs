import assert from "node:assert/strict";
import { after, test } from "node:test";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { createEngine } from "rastercast";
import { field, xlsx } from "./fixtures.mjs";

const engine = await createEngine({ workers: 1 });
after(() => engine.close());

/** The usual workbook, with each pair's first replaced by its second in every part. */
function changed(...pairs) {
  const change = (data) => strToU8(pairs.reduce((xml, [old, now]) => xml.replace(old, now), strFromU8(data)));
  return zipSync(Object.fromEntries(Object.entries(unzipSync(xlsx())).map(([name, data]) => [name, change(data)])));
}

async function assertField(data) {
  const { values, time } = await engine.open(data);
  assert.deepEqual([...values, ...time], [...field.values, ...field.time]);
}

const DAY = /s="1"><v>(\d+)/g;

test("days count from 1904 however the workbook says so", async () => {
  for (const [flag, shift] of Object.entries({ '"true"': 1462, "'1'": 1462, '"false"': 0 })) {
    const epoch = ["<sheets>", `<workbookPr date1904=${flag}/><sheets>`];
    await assertField(changed(epoch, [DAY, (_, day) => `s="1"><v>${day - shift}`]));
  }
});

test("dates that are stored as text are read as written", async () => {
  await assertField(changed([DAY, (_, day) => `t="d"><v>${field.time[day - 36892]}T00:00:00`]));
});

test("cells in the far corner, empty or not, and a chart's sheet change nothing", async () => {
  const last = '<row r="999999"><c r="XFC999999" s="1"/></row><row r="1048576"><c r="XFD1048576"><v>7</v></c></row>';
  await assertField(
    changed(
      ["</sheetData>", `${last}</sheetData>`],
      [/(<c r="D9".*?<\/c>)/, '$1<c r="XFA9"><v>7</v></c>'],
      ["<sheets>", '<sheets><sheet name="Chart" sheetId="3" r:id="chart"/>'],
    ),
  );
});

test("a cell with a broken address is refused at once", async () => {
  for (const address of ["99999999999", "A1e999"]) {
    await assert.rejects(engine.open(changed(['r="A2"', `r="${address}"`])), { message: /no valid address/ });
  }
});

test("so is a far row in a sheet that a broken list hides", async () => {
  const broken = changed([/r:id="a".*?sheetId/, 'r:id="aheetId'], ['<row r="5">', '<row r="1e999">']);
  await assert.rejects(engine.open(broken), { code: "bad-file", message: /is damaged \(/ });
});

test("a message's line is the sheet's row", async () => {
  const word = [/<c r="D9".*?<\/c>/, '<c r="D9" t="str"><v>oops</v></c>'];
  await assert.rejects(engine.open(changed(word)), { message: /line 9: "oops"/ });
});
