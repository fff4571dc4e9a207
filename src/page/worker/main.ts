// The page's web worker. It runs the executable's own commands, with `stand-ins/` in the place of Node.

import { match } from 'ts-pattern';
import { Undecided } from '../../support/errors.js';
import type { ToWorker } from '../messages.js';
import { choices, parse } from './choices.js';
import { runCommand } from './run.js';

declare const self: {
  onmessage(event: { data: ToWorker }): void;
  postMessage(message: unknown): void;
  reportError(error: unknown): void;
};

const stopping = new AbortController();
const send = (message: unknown): void => self.postMessage(message);

self.onmessage = ({ data }) =>
  match(data)
    .with({ type: 'choices' }, async () => send(await choices()))
    .with({ type: 'parse' }, async (source) => send(parse(source)))
    .with({ type: 'run' }, (request) => runCommand(request, stopping.signal, send))
    .with({ type: 'stop' }, async ({ reason }) => stopping.abort(new Undecided(reason)))
    .exhaustive()
    .catch((error: unknown) => self.reportError(error));
