// A command's contact with its terminal: results to standard output, all else to standard error.
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import type { SingleBar } from 'cli-progress';
import type { Command } from 'commander';
import { watchTemporaryFiles } from '../atomic-file.js';
import { fileError, messageOf, UlmusError } from '../errors.js';
import { addon } from '../linalg/addon.js';
import { flagOf, printable } from './text.js';

/** After this long, an interrupted command is ended even if it is still busy. */
const GRACE_MILLISECONDS = 400;

export class Session {
  readonly #abort = new AbortController();
  #command: Command | undefined;
  #bar: SingleBar | undefined;
  #interruption: NodeJS.Signals | undefined;

  constructor(program: Command) {
    program.hook('preAction', (_, command) => {
      this.#command = command;
      this.#handleSignals();
    });
    // `write` reports a failure through its callback, and a lost message is no failure.
    for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
  }

  /** Aborted by Ctrl-C. */
  get signal(): AbortSignal {
    return this.#abort.signal;
  }

  /** A notice for a person. --quiet drops it. */
  readonly notify = (notice: string): void => {
    if (!this.#command?.opts().quiet) this.#say(notice);
  };

  /** Shows a bar, if standard error is a terminal. */
  readonly progress = ({ stage, fraction }: { stage: string; fraction: number }): void => {
    if (!process.stderr.isTTY || this.#command?.opts().quiet) return;
    if (!this.#bar) {
      const { SingleBar } = createRequire(import.meta.url)('cli-progress');
      const format = '[{bar}] {percentage}% {stage}';
      // Line wrapping is left on, so that no way of ending leaves the terminal changed.
      this.#bar = new SingleBar({ format, clearOnComplete: true, linewrap: true }) as SingleBar;
      this.#bar.start(1, 0, { stage });
    }
    this.#bar.update(fraction, { stage });
  };

  endProgress(): void {
    this.#bar?.stop();
    this.#bar = undefined;
  }

  /** Writes to standard output, and waits until it is taken. */
  write(text: string | Uint8Array): Promise<void> {
    if (process.stdout.isTTY) this.endProgress();
    return new Promise((resolve, reject) => {
      process.stdout.write(text, (error) =>
        error ? reject(fileError('write', 'standard output', error)) : resolve(),
      );
    });
  }

  /** Prints `result` under --json, and otherwise the lines that describe it. */
  async print(result: unknown, lines: readonly string[]): Promise<void> {
    this.endProgress();
    const text = this.#command?.opts().json
      ? JSON.stringify(result, null, 2)
      : lines.map(printable).join('\n');
    await this.write(`${text}\n`);
  }

  /** Ends the process, which an open pipe or a worker thread could otherwise keep alive. */
  async fail(error: unknown, exitCode: number): Promise<never> {
    this.endProgress();
    if (this.#interruption) process.exit(128 + constants.signals[this.#interruption]);
    // Whoever closed the pipe has all the output that they want.
    if (((error as Error).cause as NodeJS.ErrnoException | undefined)?.code === 'EPIPE')
      process.exit(0);
    const expected = error instanceof UlmusError;
    this.#say(`error: ${expected ? error.message : ((error as Error).stack ?? messageOf(error))}`);
    await new Promise((resolve) => process.stderr.write('', resolve));
    process.exit(exitCode);
  }

  /** The library's messages name options, which are flags here. */
  #say(message: string): void {
    this.endProgress();
    const flags = new Set(this.#command?.options.map((option) => option.long));
    const reworded = message.replace(/\b[Oo]ption (\w+)/g, (words, name) =>
      flags.has(flagOf(name)) ? flagOf(name) : words,
    );
    process.stderr.write(`${reworded.split('\n').map(printable).join('\n')}\n`);
  }

  /** Node's handlers wait for busy JavaScript, so a native thread keeps the deadline. */
  #handleSignals(): void {
    let native: ReturnType<typeof addon>;
    try {
      native = addon();
    } catch {
      // Signals then end the process at once, and a command that needs the addon says why it cannot.
      return;
    }
    for (const name of ['SIGINT', 'SIGTERM'] as const)
      process.on(name, () => this.#interrupt(name));
    native.exitAfterInterruption(GRACE_MILLISECONDS);
    watchTemporaryFiles(native.markUnfinished);
  }

  #interrupt(name: NodeJS.Signals): void {
    this.#interruption = name;
    this.#abort.abort();
    process.exitCode = 128 + constants.signals[name];
  }
}
