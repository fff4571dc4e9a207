// Drives WebKit's own small browser over the WebDriver protocol. Playwright works only with a WebKit of its own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished } from 'vitest';
import { scratch } from '../support/cli.js';
import { freePort, HOST } from './redis.js';

const ENTER = '\uE007';
const PATIENCE = { timeout: 60_000, interval: 100 };

async function start(program, args, options, debianPackage) {
  const child = spawn(program, args, { ...options, detached: true });
  await once(child, 'spawn').catch(() => {
    throw new Error(`These tests need ${program}: apt-get install ${debianPackage}`);
  });
  onTestFinished(async () => {
    if (child.exitCode !== null) return;
    // The browser is in the driver's group.
    process.kill(-child.pid);
    await once(child, 'exit');
  });
  return child;
}

/** A browser of this test's own, on a screen of its own. */
export async function launchWebKit() {
  const { folder } = scratch();
  const screen = ['-displayfd', '1', '-nolisten', 'tcp', '-screen', '0', '1280x1024x24'];
  const xvfb = await start('Xvfb', screen, { stdio: ['ignore', 'pipe', 'ignore'] }, 'xvfb');
  const [display] = await once(xvfb.stdout, 'data');
  const port = await freePort();
  const env = {
    PATH: process.env.PATH,
    HOME: folder,
    DISPLAY: `:${`${display}`.trim()}`,
    NO_AT_BRIDGE: '1',
    WEBKIT_DISABLE_COMPOSITING_MODE: '1',
  };
  await start('WebKitWebDriver', [`--host=${HOST}`, `--port=${port}`], { env, stdio: 'ignore' }, 'webkit2gtk-driver');

  const call = async (method, path, body) => {
    const response = await fetch(`http://${HOST}:${port}${path}`, { method, body: body && JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`${path} ${JSON.stringify(body)}: ${value.error} ${value.message}`);
    return value;
  };
  await expect.poll(() => call('GET', '/status'), PATIENCE).toMatchObject({ ready: true });
  const capabilities = { alwaysMatch: { timeouts: { implicit: PATIENCE.timeout } } };
  const { sessionId } = await call('POST', '/session', { capabilities });
  const send = (path, body = {}) => call('POST', `/session/${sessionId}${path}`, body);
  onTestFinished(() => call('DELETE', `/session/${sessionId}`));

  /** Waits for the first element at this XPath. */
  const find = async (value) => {
    const element = await send('/element', { using: 'xpath', value });
    const path = `/element/${Object.values(element)[0]}`;
    const run = (script) => send('/execute/sync', { script, args: [element] });
    return {
      text: () => run('return arguments[0].value ?? arguments[0].innerText'),
      click: async () => {
        await run('arguments[0].scrollIntoView({ block: "center" })');
        await send(`${path}/click`);
      },
      type: async (text) => {
        await send(`${path}/clear`);
        await send(`${path}/value`, { text: text.replaceAll('\n', ENTER) });
      },
    };
  };
  return { send, find };
}
