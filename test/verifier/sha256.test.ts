import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { range } from '../../src/support/lists.js';
import { sha256 } from '../../src/verifier/core/sha256.js';

test("the verifier's hash is Node's, at every length around the ends of blocks", () => {
  for (const text of [...range(200).map((length) => '[1/3,-2]'.repeat(25).slice(0, length)), 'δ'.repeat(50_000)])
    expect(sha256(text)).toBe(createHash('sha256').update(text).digest('hex'));
});
