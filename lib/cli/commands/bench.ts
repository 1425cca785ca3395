import type { Command } from 'commander';
import { PRECISIONS } from '../../kernels/layer.js';
import { Matrix } from '../../linalg/matrix.js';
import { allocate } from '../../linalg/memory.js';
import { info } from '../../linalg/runtime.js';
import { integer, readOptions, rule } from '../../options.js';
import { addOutputFlags } from '../options/output.js';
import { addRuleFlags, type Flags, readRuleFlags } from '../options/rule-flags.js';
import type { Session } from '../session.js';
import { measureCeilings, profileFit, type StageTime } from '../stage-times.js';
import { aligned, brief } from '../text.js';

const RULES = {
  rows: rule(integer(1), 20_000, 'rows of random bytes'),
  inputs: rule(integer(1), 784, 'their columns'),
  nodes: rule(integer(1), 2048, 'hidden nodes, at most as many as rows'),
};

function randomImages(rows: number, inputs: number): { X: Matrix; y: Uint8Array } {
  const bytes = allocate(Uint8Array, rows * inputs);
  // The high byte of a linear congruential generator.
  for (let i = 0, state = 1; i < bytes.length; i++) {
    state = Math.imul(state, 1664525) + 1013904223;
    bytes[i] = state >>> 24;
  }
  return { X: new Matrix(rows, inputs, bytes), y: new Uint8Array(rows).map((_, i) => i % 10) };
}

function cellOf({ seconds, shareOfCeiling }: StageTime): string {
  return `${seconds.toFixed(3)} s${shareOfCeiling ? ` (${Math.round(100 * shareOfCeiling)}%)` : ''}`;
}

async function bench(flags: Flags, session: Session): Promise<void> {
  const { rows, inputs, nodes: wanted } = readOptions(RULES, readRuleFlags(RULES, flags), 'bench');
  const size = { rows, inputs, nodes: Math.min(wanted, rows) };
  const [data, ceilings] = [randomImages(rows, inputs), measureCeilings()];
  const fits = PRECISIONS.map((precision) => ({
    precision,
    ceiling: ceilings[precision],
    stages: profileFit(data, { nodes: size.nodes, precision }, ceilings),
  }));
  await session.print({ ...info(), ...size, fits }, [
    brief(info()),
    `A fit of ${brief(size)}. In brackets: the share of the ceiling that was reached.`,
    '',
    ...aligned([
      ['', ...PRECISIONS],
      [
        'ceiling (10^9 operations/s)',
        ...fits.map(({ ceiling }) => (ceiling ? Math.round(ceiling / 1e9) : 'unknown')),
      ],
      ...fits[0].stages.map(({ stage }, i) => [
        stage,
        ...fits.map(({ stages }) => cellOf(stages[i])),
      ]),
    ]),
  ]);
}

export function define(command: Command, session: Session): void {
  command
    .description("time each stage of a fit on random data, against this processor's ceilings")
    .action((flags: Flags) => bench(flags, session));
  addOutputFlags(addRuleFlags(command, RULES));
}
