import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { connect } from 'node:net';
import { pipeline } from 'node:stream';
import { createSecureContext, createServer } from 'node:tls';
import { expect, it, onTestFinished } from 'vitest';
import { SMALL_GRID, SMALL_GRID_SIZE } from '../jobs/support.js';
import { scratch } from '../support/cli.js';
import { addressOf, freePort, HOST, PASSWORD, startRedis, startRun, startWorker } from './redis.js';

/** A private authority, and the files of a certificate that it has issued for a name. */
function issue(name) {
  const { file } = scratch();
  const make = (stem, ...more) => {
    const paths = { cert: file(`${stem}.crt`), key: file(`${stem}.key`) };
    const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${stem}`.split(' ');
    execFileSync('openssl', [...request, '-out', paths.cert, '-keyout', paths.key, ...more], { stdio: 'pipe' });
    return paths;
  };
  const authority = make('authority');
  const server = make('server', '-CA', authority.cert, '-CAkey', authority.key, '-addext', `subjectAltName=${name}`);
  return { ...server, authority: authority.cert, env: { NODE_EXTRA_CA_CERTS: authority.cert } };
}

const overTls = (port, host = HOST) => `rediss://:${PASSWORD}@${host}:${port}`;

async function startTlsRedis(settings, name = `IP:${HOST}`) {
  const { cert, key, authority, env } = issue(name);
  const port = await freePort();
  const files = { 'tls-cert-file': cert, 'tls-key-file': key, 'tls-ca-cert-file': authority };
  await startRedis({ 'tls-port': port, ...files, ...settings });
  return { port, url: overTls(port), env };
}

async function expectToServe(queue) {
  startWorker(queue);
  const { json } = await startRun(queue, 'exhaust', SMALL_GRID).done;
  expect(json).toMatchObject({ verdict: 'yes', instances: SMALL_GRID_SIZE });
}

async function expectCause(queue, cause) {
  const { json } = await startRun(queue, 'exhaust', SMALL_GRID).done;
  expect(json).toMatchObject({ verdict: 'unknown', reason: expect.stringMatching(cause) });
}

it('works over TLS with a private authority, and only once it is told of that authority', async () => {
  const redis = await startTlsRedis({ 'tls-auth-clients': 'no' });
  await expectToServe(redis);
  await expectCause({ url: redis.url }, /unknown authority.*NODE_EXTRA_CA_CERTS/);
  await expectCause({ url: addressOf(redis.port) }, /try rediss:/);
});

it('refuses a certificate for another name', async () => {
  await expectCause(await startTlsRedis({ 'tls-auth-clients': 'no' }, 'DNS:other.invalid'), /does not match/);
});

it.each(['TLSv1.2', 'TLSv1.3'])('says that a client certificate is wanted, under %s', async (protocol) => {
  await expectCause(await startTlsRedis({ 'tls-protocols': protocol }), /client certificate.*--tls-auth-clients no/);
});

it('reaches a server that picks its certificate by name', async () => {
  const redis = await startRedis();
  const { cert, key, env } = issue('DNS:localhost');
  const context = createSecureContext({ cert: readFileSync(cert), key: readFileSync(key) });
  const SNICallback = (name, choose) => choose(null, name === 'localhost' ? context : undefined);
  const proxy = createServer({ SNICallback }, (client) =>
    pipeline(client, connect(redis.port, HOST), client, () => {}),
  );
  await once(proxy.listen(0, 'localhost'), 'listening');
  onTestFinished(() => void proxy.close());
  await expectToServe({ url: overTls(proxy.address().port, 'localhost'), env });
});
