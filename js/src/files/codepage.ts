// Tells the code page of a table that is not UTF-8. Each candidate decodes the words that are not ASCII, and the one
// whose result takes the fewest bits to write down in its language wins (minimum description length), if it wins clearly.

/** The bits that a character costs in one language, or undefined if it is foreign to it. */
type Language = (character: string) => number | undefined;

/** The winner must be 2^6 times as likely as the next. Two or three ordinary names give that. */
const MARGIN = 6;
/** More words than this settle nothing further. */
const MOST_WORDS = 500;
const ASCII_BITS = 4.7;
const FOREIGN_BITS = 18;
/** What a byte costs in a script that has no candidate here, where it is any of 128: a winner must beat that too. */
const UNKNOWN_BITS = 7;

/** Letters from the commonest to the rarest, whose shares fall by about a ninth each. */
const alphabet =
  (letters: string): Language =>
  (character) => {
    const rank = letters.indexOf(character.toLowerCase());
    return rank < 0 ? undefined : 3.2 + 0.17 * rank;
  };

/**
 * Half the characters of places' names and tables' headings are taken to be among `usual`. Nearly all the rest lie
 * in the block that the national standard gives to its common ones, from the code `first` to `last`.
 */
function ideographs(encoding: string, usual: string, first: number, last: number): [string, Language] {
  let common: Set<string> | undefined;
  const list = () => {
    // Only EUC keeps its second bytes clear of ASCII.
    const isCode = (code: number) => (code & 255) >= (first >> 8 < 0xb0 ? 0x40 : 0xa1) && (code & 255) < 255;
    const codes = Array.from({ length: last - first + 1 }, (_, i) => first + i).filter(isCode);
    return new Set(new TextDecoder(encoding).decode(Uint8Array.from(codes.flatMap((code) => [code >> 8, code & 255]))));
  };
  const language: Language = (character) => {
    common ??= list();
    if (usual.includes(character)) return Math.log2(2 * usual.length);
    return common.has(character) ? Math.log2(2 * common.size) : undefined;
  };
  return [encoding, language];
}

/** The usual characters that Chinese, in both its forms, and Japanese write alike. */
const SHARED =
  "北南西中上下大小山川河江海湖水田林原石金安平城州都京新高白青天日月年名地度雨量温最低降花台松竹木森井口津宮古三五九清和宜福太" +
  "吉仙泉池谷浦港村市合武文永德光明春秋宇内外玉沙根室路前甲府戸富士野岡崎豊徳知佐久米神奈良取本八王子丹";
const SIMPLIFIED =
  "东广庆阳宁长门县区乡镇站点气象经纬时间号深圳杭苏汉成重沈哈尔滨济郑昆贵兰银乌鲁木齐拉萨呼浩特肥昌厦连岛家庄张承保定唐秦邢同临汾运" +
  "包头赤峰通辽锦鞍延边黑龙牡徐无锡常扬波绍兴华丽芜黄景赣烟潍泰洛开封信襄荆岳衡株韶汕湛珠桂柳梧亚绵宾遵义理江榆酒敦煌喀什伊犁吐番密" +
  "依克玛云凤双化丰远源溪康陵岭关漠满洲里阿坝甘孜芝则那曲格香澳湾";
const TRADITIONAL =
  "臺東廣慶陽寧長門縣區鄉鎮站點氣象經緯時間號測溫基隆桃園苗栗彰化投雲嘉義雄屏蘭蓮澎馬祖恆阿里潭淡鞍部蘇澳成功嶼彭佳梧棲板橋屋康" +
  "香灣龍頭角坪洲貢屯朗埔觀塘深圳華興豐溪頂";
const JAPANESE =
  "東広長門県区町点気象経緯時間観測所札幌函館旭釧帯稚網走盛形島潟沢宇横浜千葉熊埼岐阜静屋重滋賀彦阪戸歌鳥媛香分宮鹿児那覇沖縄" +
  "垣父若酒岩手城茨栃群馬梨諏訪飯尾鷲潮岬舞鶴境呉関松輪相越別見紋苫牧樽留萌差寿枝幸羽雄銚勝代伊豆御殿";
const KOREAN =
  "서울부산대구인천광주전수원춘강릉청포항제여목군안동창진해남북속초철두파관령백영월충추풍상통완도흑고순홍성귀양평이정선태보은" +
  "금임실읍장흥봉화문경덕의미거합밀세종김시함지점명일날짜기온최저량위년면리횡삼척음당공논익무나곡례사하옥괴증가연";

const CYRILLIC = alphabet("аоенирсклвтмдупбгяыьзчйхжшцюіщэфєїёъўґ");
const KANA = String.fromCharCode(...Array.from({ length: 0xbc }, (_, i) => 0x3041 + i));

/** The first is what Go reads by itself. */
const CANDIDATES: [name: string, Language][] = [
  ["Windows-1252", (character) => (/[À-ÖØ-öø-ÿŠšŽžŒœß]/.test(character) ? 7 : undefined)],
  ["Windows-1251", CYRILLIC],
  ["KOI8-U", CYRILLIC],
  ["IBM866", CYRILLIC],
  ["Windows-1253", alphabet("αοιετνρσςκλπημάυίόέγήδωθύχφβώξζψϊΐ")],
  ["Windows-1255", alphabet("יוהלארמבתנשעםדקחפסכגטצןזךףץ")],
  ["Windows-1256", alphabet("اليمونرتبةعدسفهكقأحجشطصىخإضزثذغئءظآؤ")],
  ["Windows-874", alphabet("านรอกเงม่ัยล้วิดีทสตะบคหปแพขจุชไโูใำ์ศื็ึธภญณถซผษฟฐฉ")],
  ideographs("GB18030", SHARED + SIMPLIFIED, 0xb0a1, 0xd7f9),
  ideographs("Big5", SHARED + TRADITIONAL, 0xa440, 0xc67e),
  ideographs("Shift_JIS", SHARED + JAPANESE + KANA, 0x889f, 0x9872),
  ideographs("EUC-JP", SHARED + JAPANESE + KANA, 0xb0a1, 0xcfd3),
  ideographs("EUC-KR", KOREAN, 0xb0a1, 0xc8fe),
];

/** Signs that tables hold in any language. */
const SIGNS = /[°º²³µ±–—‘’“”«»№·℃\u00a0\u3000、（）]/;

function bitsOf(word: string, language: Language, latin: boolean): number {
  let [bits, previous] = [0, ""];
  const isASCII = (letter: string) => letter < "\x80";
  const isLower = (letter: string) => letter !== letter.toUpperCase();
  const isUpper = (letter: string) => letter !== letter.toLowerCase();
  for (const [i, character] of [...word].entries()) {
    const sign = SIGNS.test(character);
    bits += isASCII(character) ? ASCII_BITS : sign ? 8 : (language(character) ?? FOREIGN_BITS);
    // Names start with a capital.
    if (i === 0 && isLower(character) && !isASCII(character)) bits += 2;
    if (previous && !sign) {
      // Accents stand among plain letters, and other scripts keep to themselves.
      const mixed = isASCII(character) !== isASCII(previous);
      if (latin ? !mixed && !isASCII(character) : mixed) bits += latin ? 2 : 6;
      // A word is in one case, but for its first letter.
      if (isLower(previous) ? isUpper(character) : i > 1 && isUpper(previous) && isLower(character)) bits += 7;
    }
    previous = sign ? "" : character;
  }
  return bits;
}

/** The distinct runs of letters that hold a byte past ASCII. A second byte may look like any of "@" to "~". */
function wordsOf(data: Uint8Array): Uint8Array[] {
  const words = new Map<string, Uint8Array>();
  for (let i = 0, start = 0, high = false; i <= data.length && words.size < MOST_WORDS; i++) {
    high ||= data[i] >= 0x80;
    if (data[i] >= 0x40) continue;
    if (high && i - start <= 200) words.set(String.fromCharCode(...data.subarray(start, i)), data.subarray(start, i));
    [start, high] = [i + 1, false];
  }
  return [...words.values()];
}

/** Undefined if no code page stands out, or if Windows-1252 does. */
export function recode(data: Uint8Array): { text: Uint8Array; encoding: string } | undefined {
  const words = wordsOf(data);
  const costs = CANDIDATES.map(([encoding, language], i) => {
    try {
      const decoder = new TextDecoder(encoding, { fatal: true });
      return words.reduce((sum, word) => sum + bitsOf(decoder.decode(word), language, i === 0), 0);
    } catch {
      // The bytes are impossible in it, or this platform lacks it.
      return Number.POSITIVE_INFINITY;
    }
  });
  const unknown = UNKNOWN_BITS * words.reduce((sum, word) => sum + word.length, 0);
  const best = costs.indexOf(Math.min(...costs));
  if (best <= 0 || Math.min(unknown, ...costs.filter((_, i) => i !== best)) < costs[best] + MARGIN) return undefined;
  const [encoding] = CANDIDATES[best];
  return { text: new TextEncoder().encode(new TextDecoder(encoding).decode(data)), encoding };
}
