// Dates in CF's calendars, where there is no engine to ask.

const MONTHS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
/** The standard calendar is the Julian one until this year, whose 4 October was followed by the 15th. */
const REFORM = 1582;

function monthsOf(year: number, calendar: string): number[] {
  if (calendar === "360_day") return MONTHS.map(() => 30);
  const standard = calendar === "standard";
  const julian = calendar === "julian" || (standard && year <= REFORM);
  const rule = year % 4 === 0 && (julian || year % 100 !== 0 || year % 400 === 0);
  const leap = calendar === "all_leap" || (calendar !== "noleap" && rule);
  return MONTHS.map((days, i) => days + (i === 1 && leap ? 1 : 0) - (i === 9 && standard && year === REFORM ? 10 : 0));
}

const sum = (days: number[]) => days.reduce((a, b) => a + b, 0);
const pad = (value: number, digits = 2) => `${value < 0 ? "-" : ""}${`${Math.abs(value)}`.padStart(digits, "0")}`;

/** The ISO date that lies so many seconds after the start of 1970. */
export function dateOf(seconds: number, calendar: string, withClock: boolean): string {
  if (!(Math.abs(seconds) < 1e13)) throw new RangeError("the date is out of range");
  const lengthOf = (year: number) => sum(monthsOf(year, calendar));
  let [year, month, day] = [1970, 0, Math.floor(seconds / 86400)];
  const clock = new Date(1000 * (seconds - 86400 * day)).toISOString().slice(10, 19);
  while (day < 0) day += lengthOf(--year);
  while (day >= lengthOf(year)) day -= lengthOf(year++);
  for (const months = monthsOf(year, calendar); day >= months[month]; month++) day -= months[month];
  if (calendar === "standard" && year === REFORM && month === 9 && day > 3) day += 10;
  return `${pad(year, 4)}-${pad(month + 1)}-${pad(day + 1)}${withClock ? clock : ""}`;
}

/** The days from the start of 1970 to an ISO date, its clock included. */
export function dayOf(date: string, calendar: string): number {
  const [, ...parts] = /^([-+]?\d+)-(\d+)-(\d+)(?:[T ](\d+):(\d+))?/.exec(date) ?? [];
  const [year, month, day, hour, minute] = parts.map((part) => Number(part ?? 0));
  let days = sum(monthsOf(year, calendar).slice(0, month - 1)) + day - 1 + hour / 24 + minute / 1440;
  if (calendar === "standard" && year === REFORM && month === 10 && day > 4) days -= 10;
  for (let each = 1970; each < year; each++) days += sum(monthsOf(each, calendar));
  for (let each = year; each < 1970; each++) days -= sum(monthsOf(each, calendar));
  return days;
}

/** A date's month, counted from January of year 0. */
export const monthOf = (date: string) => 12 * Number.parseInt(date, 10) + Number(/\d-(\d+)/.exec(date)?.[1] ?? 1) - 1;
export const firstDayOf = (month: number) =>
  `${pad(Math.floor(month / 12), 4)}-${pad((((month % 12) + 12) % 12) + 1)}-01`;
