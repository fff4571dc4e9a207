// SHA-256 as in FIPS 180-4, so that the verifier runs unchanged in a browser. No verdict rests on it: it only names
// the instance in the statement.
import { upTo } from './input.js';

const PRIMES = upTo(312).filter((k) => k > 1 && [2, 3, 5, 7, 11, 13, 17].every((d) => d === k || k % d !== 0));

/** The first 32 bits after the point of the prime's square or cube root. */
function rootBits(prime: number, degree: bigint): number {
  let root = 0n;
  for (let bit = 1n << 36n; bit > 0n; bit >>= 1n)
    if ((root + bit) ** degree <= BigInt(prime) << (32n * degree)) root += bit;
  return Number(BigInt.asIntN(32, root));
}

let roundConstants: Int32Array | undefined;

const rotate = (word: number, by: number): number => (word >>> by) | (word << (32 - by));

/** The hash of the text in UTF-8, in hexadecimal. */
export function sha256(text: string): string {
  const message = new TextEncoder().encode(text);
  const padded = new Uint8Array(Math.ceil((message.length + 9) / 64) * 64);
  padded.set(message);
  padded[message.length] = 0x80;
  const view = new DataView(padded.buffer);
  view.setBigUint64(padded.length - 8, BigInt(message.length) * 8n);

  roundConstants ??= Int32Array.from(PRIMES, (prime) => rootBits(prime, 3n));
  const hash = Int32Array.from(PRIMES.slice(0, 8), (prime) => rootBits(prime, 2n));
  const words = new Int32Array(64);
  for (let start = 0; start < padded.length; start += 64) {
    for (let t = 0; t < 16; t++) words[t] = view.getInt32(start + 4 * t);
    for (let t = 16; t < 64; t++) {
      const [x, y] = [words[t - 15], words[t - 2]];
      const [s0, s1] = [rotate(x, 7) ^ rotate(x, 18) ^ (x >>> 3), rotate(y, 17) ^ rotate(y, 19) ^ (y >>> 10)];
      words[t] = words[t - 16] + s0 + words[t - 7] + s1;
    }
    let [a, b, c, d, e, f, g, h] = hash;
    for (let t = 0; t < 64; t++) {
      const first =
        h + (rotate(e, 6) ^ rotate(e, 11) ^ rotate(e, 25)) + ((e & f) ^ (~e & g)) + roundConstants[t] + words[t];
      const second = (rotate(a, 2) ^ rotate(a, 13) ^ rotate(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
      [h, g, f, e, d, c, b, a] = [g, f, e, (d + first) | 0, c, b, a, (first + second) | 0];
    }
    for (const [place, word] of [a, b, c, d, e, f, g, h].entries()) hash[place] += word;
  }
  return Array.from(hash, (word) => (word >>> 0).toString(16).padStart(8, '0')).join('');
}
