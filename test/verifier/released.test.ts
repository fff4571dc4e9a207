import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import Ajv from 'ajv/dist/2020.js';
import { expect, test } from 'vitest';
import { verify } from '../../src/index.js';
import { packageFile } from '../../src/support/paths.js';

const FOLDER = 'test/fixtures/certificates-v2';
const schema = JSON.parse(readFileSync(packageFile('schemas/certificate.schema.json'), 'utf8'));
const fitsSchema = new Ajv({ allowUnionTypes: true }).compile(schema);

function textOf(file) {
  const bytes = readFileSync(packageFile(`${FOLDER}/${file}`));
  return (file.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString();
}

test.each(readdirSync(packageFile(FOLDER)))('%s proves what it proved when it was released', async (file) => {
  const text = textOf(file);
  const certificate = JSON.parse(text);
  expect(certificate.version).toBe(2);
  expect(await verify(text)).toMatchObject({ verdict: 'yes', statement: certificate.statement });
  expect(fitsSchema(certificate), JSON.stringify(fitsSchema.errors)).toBe(true);
});
