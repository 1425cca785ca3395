// The connection to Redis. No message made here holds a password, or the URL that may contain one.
import { unescape as unescapeUrl } from 'node:querystring';
import type { Cluster, Redis } from 'ioredis';
import { messageOf, UlmusError } from '../errors.js';
import { type Kind, optional } from '../options.js';
import { unlessAborted } from '../slices.js';

export const QUEUE = 'ulmus';

const CONNECT_MILLISECONDS = 4000;
const RECONNECT_MILLISECONDS = 250;
/** Fails as the queue's own scripts would on a server that is full, read-only or forbidden. */
const TRIAL_SCRIPT = `redis.call('SET', KEYS[1], 1) return redis.call('DEL', KEYS[1])`;

type Client = Redis | Cluster;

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
  readonly client: Client;
  /** Of the queue's keys. */
  readonly prefix: string;
  /** The host and port. */
  readonly address: string;
}

async function loadPeers(): Promise<
  [Connection['bullmq'], Pick<typeof import('ioredis'), 'Cluster' | 'Redis'>]
> {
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
  // A cluster's client wraps what the last node said.
  const fault = Object(cause).lastNodeError ?? cause;
  // A server repeats the arguments of a command that it does not know.
  const reason = messageOf(fault).replace(/, with args beginning with.*/s, '') || fault.code;
  return new UlmusError('CLUSTER_ERROR', `Cannot use Redis at ${address}: ${reason}`);
}

/** A % that begins no escape stands for itself. */
function withCredentials(url: string): URL {
  const target = new URL(url);
  const password = unescapeUrl(target.password) || process.env.ULMUS_REDIS_PASSWORD;
  target.username = encodeURIComponent(unescapeUrl(target.username));
  target.password = encodeURIComponent(password ?? '');
  return target;
}

export async function connect(url: string | undefined, signal?: AbortSignal): Promise<Connection> {
  if (url === undefined) throw badUrl();
  const [bullmq, { Cluster, Redis }] = await loadPeers();
  const target = withCredentials(url);
  const inTime = <T>(pending: Promise<T>): Promise<T> =>
    within(CONNECT_MILLISECONDS, pending, signal);
  // Node names the host to a TLS server only if it is asked to. An IP address is not a name.
  const isNamed = target.protocol === 'rediss:' && !/^(?:[\d.]+|\[.*\])$/.test(target.hostname);
  const server = new Redis(target.href, {
    maxRetriesPerRequest: null,
    retryStrategy: () => RECONNECT_MILLISECONDS,
    ...(isNamed && { tls: { servername: target.hostname } }),
  });
  let client: Client = server;
  try {
    await inTime(readiness(server));
    if (/^cluster_enabled:1/m.test(await inTime(server.info()))) {
      server.disconnect();
      client = clusterOf(server, Cluster);
      await inTime(readiness(client));
    }
    // The hash tag puts all keys in one slot, which a cluster demands of the keys of a script.
    const prefix = client.isCluster ? '{bull}' : 'bull';
    await inTime(client.eval(TRIAL_SCRIPT, 1, `${prefix}:${QUEUE}:trial`));
    return { bullmq, client, prefix, address: target.host };
  } catch (error) {
    client.disconnect();
    throw redisError(target.host, error);
  }
}

function readiness(client: Client): Promise<unknown> {
  return new Promise((resolve, reject) => client.once('ready', resolve).on('error', reject));
}

/** A client for the whole cluster that `node` belongs to. */
function clusterOf(node: Redis, Type: typeof Cluster): Cluster {
  const { host, port, username, password, tls } = node.options;
  return new Type([{ host, port }], {
    redisOptions: { username, password, tls, maxRetriesPerRequest: null },
    clusterRetryStrategy: () => RECONNECT_MILLISECONDS,
  });
}
