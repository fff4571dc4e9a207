import { InputError } from '../../support/errors.js';

export interface QueueAddress {
  /** Without the user name and password: the only form that is ever shown. */
  shown: string;
  connection: {
    host: string;
    port: number;
    db: number;
    username?: string;
    password?: string;
    tls?: { servername?: string };
  };
}

const REDIS_PORT = 6379;

/** No complaint repeats the text, since a password may stand anywhere in a malformed address. */
export function parseAddress(text: string): QueueAddress {
  const complaint = new InputError(
    'queue must look like redis://HOST:PORT or redis://USER:PASSWORD@HOST:PORT/DATABASE (rediss:// for TLS), ' +
      'with special characters percent-encoded',
  );
  const decoded = (part: string): string | undefined => {
    try {
      return decodeURIComponent(part) || undefined;
    } catch {
      throw complaint;
    }
  };
  if (!URL.canParse(text)) throw complaint;
  const { protocol, username, password, host, hostname, port, pathname, search, hash } = new URL(text);
  if (!/^rediss?:$/.test(protocol) || !hostname || !/^\/?\d{0,9}$/.test(pathname) || search || hash) throw complaint;
  const name = hostname.replace(/^\[|\]$/g, '');
  // A server may pick its certificate by the name that is sent to it, which must not be an IP address.
  const isIpAddress = /^[\d.]+$|:/.test(name);
  return {
    shown: `${protocol}//${host}${pathname}`,
    connection: {
      host: name,
      port: port === '' ? REDIS_PORT : Number(port),
      db: Number(pathname.slice(1)),
      username: decoded(username),
      // Other users of a machine can read a command line, but not an environment.
      password: decoded(password) ?? process.env.ENVYPROOF_QUEUE_PASSWORD,
      ...(protocol === 'rediss:' && { tls: isIpAddress ? {} : { servername: name.replace(/\.$/, '') } }),
    },
  };
}

/** Text that may quote a command line, less the user name and password of any address in it. */
export function withoutCredentials(text: string): string {
  return text.replace(/(rediss?:\/*).*@/gi, '$1');
}
