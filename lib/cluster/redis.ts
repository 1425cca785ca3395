// The connection to Redis. No message made here holds a password, or the URL that may contain one.
import type { Redis } from 'ioredis';
import { messageOf, UlmusError } from '../errors.js';
import { type Kind, optional } from '../options.js';
import { unlessAborted } from '../slices.js';

export const QUEUE = 'ulmus';

const CONNECT_MILLISECONDS = 4000;
const RECONNECT_MILLISECONDS = 250;

function badUrl(): UlmusError {
  const example = 'redis://HOST:PORT or rediss://USER:PASSWORD@HOST:PORT/DATABASE';
  return new UlmusError('INVALID_OPTION', `The address of Redis must be a URL such as ${example}`);
}

/** It throws its own error, because the usual one shows the value. */
const REDIS_URL: Kind<string> = {
  expected: 'a Redis URL',
  read(value) {
    const url = URL.canParse(`${value}`) ? new URL(`${value}`) : undefined;
    // A password with an unescaped / or # would end up in the host, the path or the fragment.
    const isWhole =
      url?.hostname &&
      /^(?:\/\d*)?$/.test(url.pathname) &&
      !`${url.search}${url.hash}`.includes('@');
    if (isWhole && /^rediss?:$/.test(url.protocol)) return url.href;
    throw badUrl();
  },
};

export const REDIS = optional(REDIS_URL, 'the URL of the Redis server');

export interface Connection {
  readonly bullmq: typeof import('bullmq');
  /** Reconnects for as long as it takes. */
  readonly client: Redis;
  /** The host and port. */
  readonly address: string;
}

async function loadPeers(): Promise<[Connection['bullmq'], { Redis: typeof Redis }]> {
  try {
    return await Promise.all([import('bullmq'), import('ioredis')]);
  } catch (cause) {
    const message = 'A cluster needs two more packages. Run: npm install bullmq ioredis';
    throw new UlmusError('UNSUPPORTED', message, { cause });
  }
}

/** Settles as `pending` does, unless that takes too long or the signal aborts. */
export async function within<T>(
  milliseconds: number,
  pending: Promise<T>,
  signal?: AbortSignal,
): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    timer = setTimeout(reject, milliseconds, new Error(`no answer in ${milliseconds / 1000} s`));
  });
  try {
    return await unlessAborted(Promise.race([pending, late]), signal);
  } finally {
    clearTimeout(timer);
  }
}

/** The cause is left out: the client's errors carry the failed command, which may be AUTH. */
export function redisError(address: string, cause: unknown): UlmusError {
  if (cause instanceof UlmusError) return cause;
  const reason = messageOf(cause) || (cause as NodeJS.ErrnoException).code;
  return new UlmusError('CLUSTER_ERROR', `Cannot use Redis at ${address}: ${reason}`);
}

export async function connect(url: string | undefined, signal?: AbortSignal): Promise<Connection> {
  if (url === undefined) throw badUrl();
  const [bullmq, { Redis }] = await loadPeers();
  const target = new URL(url);
  target.password ||= encodeURIComponent(process.env.ULMUS_REDIS_PASSWORD ?? '');
  const client = new Redis(target.href, {
    maxRetriesPerRequest: null,
    retryStrategy: () => RECONNECT_MILLISECONDS,
  });
  const ready = new Promise((resolve, reject) => client.once('ready', resolve).on('error', reject));
  try {
    await within(CONNECT_MILLISECONDS, ready, signal);
  } catch (error) {
    client.disconnect();
    throw redisError(target.host, error);
  }
  return { bullmq, client, address: target.host };
}
