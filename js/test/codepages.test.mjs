import assert from "node:assert/strict";
import { after, test } from "node:test";
import { createEngine } from "rastercast";

const engine = await createEngine({ workers: 1 });
after(() => engine.close());

/** No platform has an encoder for these, so this inverts the decoder. */
function encoderOf(encoding) {
  const [decoder, codes] = [new TextDecoder(encoding), new Map()];
  for (let code = 0xfefe; code >= 0; code--) {
    const bytes = code < 256 ? [code] : [code >> 8, code & 255];
    if (code < 256 || code > 0x8100) codes.set(decoder.decode(Uint8Array.from(bytes)), bytes);
  }
  return (text) => Uint8Array.from([...text].flatMap((character) => codes.get(character)));
}

function open(encode, names) {
  const rows = names.map((name, i) => `${name},${i},${i * i},2001-01,1\n`);
  return engine.open(encode(`station,lon,lat,date,v\n${rows.join("")}`));
}

const RUSSIAN = "Москва Тверь Омск Якутск";
const JAPANESE = "東京 札幌 つくば 能代";

test("names come out right in the code pages that can be told, and a note names the one", async () => {
  for (const [encoding, ...lists] of [
    ["Windows-1251", RUSSIAN, RUSSIAN.toUpperCase(), "Київ Львів Одеса Харків"],
    ["KOI8-U", RUSSIAN, RUSSIAN.toUpperCase()],
    ["IBM866", RUSSIAN],
    ["Windows-1253", "Αθήνα Λάρισα Ηράκλειο Πάτρα"],
    ["Windows-874", "กรุงเทพ เชียงใหม่ ภูเก็ต ขอนแก่น"],
    ["Windows-1256", "القاهرة الرياض بغداد دمشق"],
    ["GB18030", "北京 上海 广州 菏泽"],
    ["Big5", "臺北 高雄 花蓮 鹿港"],
    ["Shift_JIS", JAPANESE],
    ["EUC-JP", JAPANESE],
    ["EUC-KR", "서울 부산 대구 칠곡"],
    ["Windows-1252", "Zürich Besançon Åre Genève", "São_Luís Ñuñoa Þórshöfn"],
  ]) {
    const encode = encoderOf(encoding);
    for (const names of lists.map((list) => list.split(" "))) {
      const { labels, notes } = await open(encode, names);
      assert.deepEqual(labels, names);
      assert.match(notes.join(), new RegExp(encoding));
    }
  }
});

test("a code page that cannot be told is not taken for another", async () => {
  for (const [encoding, names] of [
    ["windows-1257", "Rīga Liepāja Šiauliai Pärnu"],
    ["windows-1254", "İzmir Muğla Şanlıurfa Çankırı"],
    ["windows-1250", "Łódź Kraków Plzeň Győr"],
  ]) {
    const { notes } = await open(encoderOf(encoding), names.split(" "));
    assert.match(notes.join(), /Windows-1252.*garbled/);
  }
});
