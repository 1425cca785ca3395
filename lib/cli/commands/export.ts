import { parse } from 'node:path';
import type { Command } from 'commander';
import { writeAtomically } from '../../atomic-file.js';
import type { Encoding, Input } from '../../data/encoder/encoding.js';
import { FITTED, METHOD } from '../../estimator/estimator.js';
import { readOptions } from '../../options.js';
import { lastOf } from '../../workflow/chain.js';
import { inputColumns } from '../../workflow/onnx/encoder.js';
import { columnNames, ONNX_RULES, toOnnx } from '../../workflow/onnx/export.js';
import { CHAIN, Pipeline } from '../../workflow/pipeline.js';
import { openModel, stepsOf } from '../model-rows.js';
import { addOutputFlags, checkOutput } from '../options/output.js';
import { addRuleFlags, type Flags, readRuleFlags } from '../options/rule-flags.js';
import type { Session } from '../session.js';
import { factLines, section } from '../text.js';

export function define(command: Command, session: Session): void {
  command
    .description('write a model as an ONNX file')
    .argument('<model>', 'a model file')
    .option('-o, --out <file>', 'the ONNX file (default: MODEL.onnx, in this folder)')
    .action((path: string, flags: Flags) => exportModel(path, flags, session));
  addOutputFlags(addRuleFlags(command, ONNX_RULES));
}

async function exportModel(path: string, flags: Flags, session: Session): Promise<void> {
  const out = (flags.out as string | undefined) ?? `${parse(path).name}.onnx`;
  const options = readOptions(ONNX_RULES, readRuleFlags(ONNX_RULES, flags), 'export');
  await checkOutput(out, [path]);
  const model = await openModel(path);
  const bytes = toOnnx(model, options);
  await writeAtomically(out, bytes);
  const facts = {
    file: out,
    method: lastOf(stepsOf(model))[METHOD].name,
    precision: options.precision,
    bytes: bytes.length,
  };
  if (model instanceof Pipeline) {
    const { encoding } = model[CHAIN];
    const lines = [...factLines(facts), ...inputLines(encoding)];
    return session.print({ ...facts, ...columnNames(encoding) }, lines);
  }
  const result = { ...facts, columns: model[FITTED].inputs };
  await session.print(result, factLines(result));
}

/** Every column of every input, since a caller must supply them all, in this order. */
function inputLines(encoding: Encoding): string[] {
  return Object.entries(inputColumns(encoding)).flatMap(([name, columns]) =>
    columns.length === 0
      ? []
      : section(
          `Columns of the input ${name}`,
          columns.map((column, k) => [k + 1, column.name, formOf(column)]),
        ),
  );
}

function formOf({ categories, time, amounts }: Input): string {
  if (categories) return 'string';
  if (time) return 'milliseconds since 1970, or since midnight for a time of day';
  return amounts ? 'number, without its currency or unit' : 'number';
}
