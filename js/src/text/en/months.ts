// A part of the messages that name a month.

const NAMES = "January February March April May June July August September October November".split(" ");

/** Says the month whose number, from 1, is the value of that name. */
export const month = (name: string) =>
  `{${name}, select, ${NAMES.map((text, i) => `${i + 1}{${text}}`).join(" ")} other{December}}`;
