import assert from "node:assert/strict";
import { after, test } from "node:test";
import { createEngine } from "rastercast";
import { xlsx } from "./fixtures.mjs";

const engine = await createEngine({ workers: 1 });
after(() => engine.close());

/** No platform has an encoder for these, so this inverts the decoder. */
function encoderOf(encoding) {
  const [decoder, codes] = [new TextDecoder(encoding), new Map()];
  for (let code = 0xfefe; code >= 0; code--) {
    const bytes = code < 256 ? [code] : [code >> 8, code & 255];
    if (code < 256 || code > 0x8100)
      codes.set(
        decoder.decode(Uint8Array.from(bytes), { stream: bytes.length === 1 && encoding.startsWith("win") }),
        bytes,
      );
  }
  return (text) => Uint8Array.from([...text].flatMap((character) => codes.get(character)));
}

const csv = (...lines) => Buffer.from(`${lines.join("\n")}\n`);

function stations(encoding, names) {
  const rows = names.flatMap((name, i) =>
    Array.from({ length: 30 }, (_, k) => `${name},${i},${i * i},${1991 + k},1\n`),
  );
  return encoderOf(encoding)(`station,lon,lat,date,v\n${rows.join("")}`);
}

test("an encoding is found, and a note names it and the way out", async () => {
  for (const [encoding, list] of [
    ["windows-1252", "Zürich Besançon Åre Genève l’Écluse"],
    ["gb18030", "北京 上海 广州 菏泽"],
    ["shift_jis", "東京 札幌 つくば 能代"],
    ["euc-kr", "서울 부산 대구 칠곡"],
  ]) {
    const { labels, notes } = await engine.open(stations(encoding, list.split(" ")));
    assert.deepEqual(labels, list.split(" "));
    assert.match(notes.join(), new RegExp(`${encoding}.*"encoding"`));
  }
});

test("the encoding that is given is the one used", async () => {
  const names = ["Łódź", "Kraków", "Plzeň"];
  const data = stations("windows-1250", names);
  const { labels, notes } = await engine.open(data, { encoding: "cp1250" });
  assert.deepEqual([labels, notes], [names, []]);
  await assert.rejects(engine.open(data, { encoding: "klingon" }), { code: "bad-option", id: "table-encoding" });
});

test("months are known in the languages of Intl: across the top, down a column and inside dates", async () => {
  for (const language of ["tr", "ru", "pl", "sw", "fi", "el", "ar", "hi", "hr"]) {
    const name = (month) => new Date(2001, month, 15).toLocaleDateString(language, { month: "long" });
    // From July, so that their order does not give them away.
    const months = Array.from({ length: 12 }, (_, i) => (i + 6) % 12);
    const across = await engine.open(csv(`Y;${months.map(name).join(";")}`, `2001;${months.join(";")}`));
    assert.deepEqual([across.time[0], [...across.values]], ["2001-07-01", months], language);
    for (const row of [(month) => `2001;${name(month)}`, (month) => `1 ${name(month)} 2001;`]) {
      const { values, time } = await engine.open(csv("A;B;v", ...months.map((month) => `${row(month)};${month}`)));
      assert.deepEqual([time[11], [...values]], ["2001-12-01", months.toSorted((a, b) => a - b)], language);
    }
  }
});

test("a preview shows a table that cannot be opened, and follows the options that open it", async () => {
  const data = csv("Rain", "", "Tahun;Bln;CH", "01;3;10,5", "01;4;20");
  await assert.rejects(engine.open(data), { id: "table-not-found", message: /"columns".*"header"/ });
  const [before] = (await engine.preview(data)).tables;
  assert.deepEqual(before.rows, [["Rain"], [], ["Tahun", "Bln", "CH"], ["01", "3", "10,5"], ["01", "4", "20"]]);
  assert.deepEqual([before.header, before.start, before.encoding, before.error.id], [3, 4, "utf-8", "table-not-found"]);

  const options = { header: 3, columns: { 1: "year", Bln: "month" } };
  const [after] = (await engine.preview(data, { ...options, rows: 1 })).tables;
  assert.deepEqual([after.columns.map(({ role }) => role), after.rows.length], [["year", "month", "value"], 4]);
  assert.equal(after.error, undefined);
  assert.deepEqual((await engine.open(data, options)).time, ["2001-03-01", "2001-04-01"]);
  assert.equal((await engine.inspect(data, options)).variables[0].name, "CH");
});

test("a preview covers sheets and runs of columns, and passes over what is no table", async () => {
  const { tables } = await engine.preview([xlsx(), csv("Year,Jan,Feb,Mar", "2001,1,2,3"), Buffer.from("CDF\x01")]);
  assert.deepEqual(
    tables.map(({ name }) => name),
    ["Notes.xlsx", "Data.xlsx", "source 2"],
  );
  assert.deepEqual([tables[1].header, tables[1].columns.map(({ role }) => role)], [3, ["date", "y", "x", "value"]]);
  assert.deepEqual(tables.at(-1).columns[1], { heading: "Jan", role: "value", across: "month" });
});
