import { expect, test } from 'vitest';
import { audit } from '../../src/api/audit.js';
import { entryInstance } from '../../src/catalogue/entries.js';
import { auditStatements, concludeAudit } from '../../src/paper/audit/audit.js';
import { Budget } from '../../src/support/budget.js';
import { auditPage } from './page.js';

test('every statement comes out as recorded, and the page of the docs is current', async () => {
  const result = await audit();
  expect(result.verdict).toBe('yes');
  const findings = Object.fromEntries(result.statements.map(({ id, finding }) => [id, finding]));
  expect(findings.merging).toContain('it has 38.');
  expect(findings['dummy-agents']).toMatch(/leaves 98, .* leaves 24\./);
  await expect(auditPage(result)).toMatchFileSnapshot('../../docs/audit.md');
});

test.each([
  ['theorem-6', 'sixteen-batches', 'eight-goods-unscaled'],
  ['merging', 'eight-goods-merged', 'eight-goods'],
  ['scaling', 'eight-goods-future', 'eight-goods-unscaled'],
  ['lemma-5', 'three-cycle-takes-good', 'two-cycle-takes-good'],
  ['theorem-4', 'two-values-discounted', 'eight-goods'],
  ['theorem-2', 'envy-balancing-swap', 'balanced-like-batch'],
])('%s is not reproduced once %s is replaced by %s', async (id, witness, other) => {
  const entry = (name) => entryInstance(name === witness ? other : name);
  const { value } = await auditStatements(id, new Budget(), entry).next();
  expect(concludeAudit([value])).toMatchObject({ verdict: 'no', statements: [{ id, status: 'not-reproduced' }] });
});
