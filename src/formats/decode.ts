import { isUtf8 } from 'node:buffer';
import { InputError } from '../support/errors.js';
import { startsWith } from '../support/files/bytes.js';
import { quoted } from '../support/words.js';
import type { ReadOptions } from './options.js';
import { positionOf } from './position.js';

const BYTE_ORDER_MARKS = [
  ['efbbbf', 'utf-8'],
  ['fffe0000', 'utf-32le'],
  ['0000feff', 'utf-32be'],
  ['fffe', 'utf-16le'],
  ['feff', 'utf-16be'],
];

/** Bytes as text, without a byte-order mark. */
export async function decode(bytes: Buffer, options: ReadOptions): Promise<string> {
  const marked = BYTE_ORDER_MARKS.find(([mark]) => startsWith(bytes, mark))?.[1];
  const encoding = marked ?? options.encoding ?? unmarkedUtf16(bytes);
  if ((encoding ?? 'utf-8') === 'utf-8' && isUtf8(bytes)) return bytes.toString('utf8').replace(/^\ufeff+/, '');
  const { default: iconv } = await import('iconv-lite');
  if (encoding === undefined) return asWestern(bytes, iconv.decode(bytes, 'windows-1252'), options);
  const name = quoted(encoding);
  if (!iconv.encodingExists(encoding)) {
    throw new InputError(`unknown encoding ${name} (write, for example, windows-1252, gbk or shift_jis)`);
  }
  const text = iconv.decode(bytes, encoding);
  const broken = text.indexOf('\ufffd');
  if (broken >= 0) throw new InputError(`line ${positionOf(text, broken).line}: the text is not valid as ${name}`);
  return text;
}

/** Digits and punctuation leave a zero in every other byte. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const sample = bytes.subarray(0, 400);
  const zeros = [0, 0];
  for (const [index, byte] of sample.entries()) if (byte === 0) zeros[index % 2]++;
  if (Math.abs(zeros[0] - zeros[1]) * 5 <= sample.length) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

// Western text has an accent here and there. Other scripts, read as Western, give runs of them or odd symbols.
const NOT_WESTERN = /[^\0-\x7fÀ-ÿŒœŠšŽžŸ\xa0€£°ºªµ«»‘’“”„–—…]|[^\0-\x7f]{3}|(?<![a-z])[^\0-\x7f]{2}(?![a-z])/i;

function asWestern(bytes: Buffer, text: string, options: ReadOptions): string {
  if (bytes.includes(0)) throw new InputError('this is not a text file or an .xlsx workbook');
  const lenient = bytes.toString('utf8');
  const partlyUtf8 = /[^\0-\x7f\ufffd]/.test(lenient);
  if (partlyUtf8 || NOT_WESTERN.test(text)) {
    throw new InputError(
      `line ${positionOf(lenient, lenient.indexOf('\ufffd')).line}: the text is not UTF-8. ` +
        'Save it as UTF-8, or name its code page, as in --encoding windows-1251',
    );
  }
  options.onWarning?.('the text is not UTF-8, and was read as Windows-1252 (--encoding names another code page)');
  return text;
}
