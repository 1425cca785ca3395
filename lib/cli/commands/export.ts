import { parse } from 'node:path';
import type { Command } from 'commander';
import { writeAtomically } from '../../atomic-file.js';
import { FITTED, METHOD } from '../../estimator/estimator.js';
import { readOptions } from '../../options.js';
import { lastOf } from '../../workflow/chain.js';
import { ONNX_RULES, toOnnx } from '../../workflow/onnx/export.js';
import { CHAIN, Pipeline } from '../../workflow/pipeline.js';
import { openModel, stepsOf } from '../model-rows.js';
import { addOutputFlags, checkOutput } from '../options/output.js';
import { addRuleFlags, type Flags, readRuleFlags } from '../options/rule-flags.js';
import type { Session } from '../session.js';
import { aligned } from '../text.js';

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
  const result = {
    file: out,
    method: lastOf(stepsOf(model))[METHOD].name,
    precision: options.precision,
    columns:
      model instanceof Pipeline
        ? model[CHAIN].encoding.inputs.map(({ name }) => name)
        : model[FITTED].inputs,
    bytes: bytes.length,
  };
  await session.print(result, aligned(Object.entries(result)));
}
