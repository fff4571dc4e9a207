import { messageOf } from '../../support/errors.js';

/** The oldest Redis that BullMQ works with. */
export const OLDEST_REDIS = 5;

export interface ServerSettings {
  /** Set if the server is too old. */
  oldVersion?: string;
  /** Set if the server drops keys when it is full. */
  evictionPolicy?: string;
}

/** From the reply to INFO. */
export function settingsIn(info: string): ServerSettings {
  const version = /^redis_version:([\d.]+)/m.exec(info)?.[1];
  const policy = /^maxmemory_policy:([\w-]+)/m.exec(info)?.[1];
  return {
    oldVersion: Number.parseInt(version ?? '', 10) < OLDEST_REDIS ? version : undefined,
    evictionPolicy: policy === 'noeviction' ? undefined : policy,
  };
}

const NO_CLIENT_CERTIFICATE =
  'which envyproof does not send: start Redis with --tls-auth-clients no, and set a password';
const HUNG_UP = /ECONNRESET|EPIPE|Connection is closed/;

const TLS_CAUSES: [RegExp, string][] = [
  [/certificate required/, `it wants a client certificate, ${NO_CLIENT_CERTIFICATE}`],
  [/handshake failure|bad certificate/, `it may want a client certificate, ${NO_CLIENT_CERTIFICATE}`],
  [
    /SELF_SIGNED|UNABLE_TO_(VERIFY_LEAF|GET_ISSUER)/,
    "its certificate is from an unknown authority: name that authority's file in NODE_EXTRA_CA_CERTS",
  ],
  [/wrong version number|packet length too long/, 'it does not speak TLS: try redis://'],
  [/ETIMEDOUT|before secure TLS|does not answer/, 'it does not answer over TLS: if it speaks none, try redis://'],
  [HUNG_UP, `it hung up, and may want a client certificate, ${NO_CLIENT_CERTIFICATE}`],
];
const PLAIN_CAUSES: [RegExp, string][] = [[HUNG_UP, 'it hung up: if it speaks TLS, try rediss://']];

/** Why a first connection failed, in plain words, where the error's own would not tell a user what to do. */
export function explainFailure(error: unknown, usesTls: boolean): string | undefined {
  const text = `${(error as NodeJS.ErrnoException).code} ${messageOf(error)}`;
  return (usesTls ? TLS_CAUSES : PLAIN_CAUSES).find(([sign]) => sign.test(text))?.[1];
}
