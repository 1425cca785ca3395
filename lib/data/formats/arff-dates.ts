// The date attributes of ARFF, which declare their format in the letters of Java's SimpleDateFormat.
import { parseMoment } from '../dates.js';

const FIELDS: Readonly<Record<string, string>> = {
  y: 'year',
  M: 'month',
  d: 'day',
  H: 'hour',
  h: 'hour',
  m: 'minute',
  s: 'second',
  S: 'fraction',
  a: 'half',
  z: 'zone',
  Z: 'zone',
  X: 'zone',
};

function patternOf(part: string): string {
  const [letter] = part;
  if (!/[A-Za-z]/.test(letter)) return part.replaceAll("'", '').replace(/\W/g, '\\$&');
  const isWord = /^(?:MMM|[aEzZX])/.test(part);
  const content = isWord ? String.raw`\S+?` : String.raw`\d{1,${Math.max(part.length, 2)}}`;
  return letter in FIELDS ? `(?<${FIELDS[letter]}>${content})` : content;
}

/** Turns dates of that format into ISO 8601. It gives undefined for a text that does not fit. */
export function dateConverter(format: string): (text: string) => string | undefined {
  const parts = format.match(/'[^']*'|([A-Za-z])\1*|./g) ?? [];
  const fields = parts.flatMap((part) => FIELDS[part[0]] ?? []);
  if (fields.length === 0 || new Set(fields).size < fields.length) return () => undefined;
  const pattern = new RegExp(`^${parts.map(patternOf).join('')}$`);
  return (text) => {
    const groups = pattern.exec(text)?.groups;
    if (!groups || !(groups.year ?? groups.hour)) return undefined;
    const { year, month = '1', day = '1', hour = '0', minute = '0', second = '0' } = groups;
    const { fraction = '0', half = '', zone = '' } = groups;
    const clock = `${hour}:${minute.padStart(2, '0')}:${second.padStart(2, '0')}.${fraction}`;
    const date = year === undefined ? '' : `${day}-${month}-${year} `;
    const moment = parseMoment(`${date}${clock}${half}${zone && ` ${zone}`}`);
    if (!moment) return undefined;
    const spelt = new Date(moment.kind === 'numbers' ? moment.times.dmy : moment.time).toJSON();
    return (moment.kind === 'clock' ? spelt.slice(11, -1) : spelt) ?? undefined;
  };
}
