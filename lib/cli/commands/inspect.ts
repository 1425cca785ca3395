import type { Command } from 'commander';
import type { Input } from '../../data/encoder/encoding.js';
import { Classifier } from '../../estimator/classifier.js';
import { FITTED, METHOD } from '../../estimator/estimator.js';
import { lastOf, taskOf } from '../../workflow/chain.js';
import { CHAIN, Pipeline } from '../../workflow/pipeline.js';
import { columnImportance, importanceLines } from '../importance.js';
import { openModel, stepsOf } from '../model-rows.js';
import { addOutputFlags } from '../options/output.js';
import type { Session } from '../session.js';
import { brief, factLines, section } from '../text.js';

const MOST_COLUMNS_SHOWN = 40;

export function define(command: Command, session: Session): void {
  command
    .description('show what a model file holds: columns, options and what its fit did')
    .argument('<model>', 'a model file')
    .action((path: string) => inspect(path, session));
  addOutputFlags(command);
}

async function inspect(path: string, session: Session): Promise<void> {
  const model = await openModel(path);
  const encoding = model instanceof Pipeline ? model[CHAIN].encoding : undefined;
  const last = lastOf(stepsOf(model));
  const summary = {
    method: last[METHOD].name,
    task: taskOf(stepsOf(model)),
    targets: encoding?.targets.length ? encoding.targets : undefined,
    classes: last instanceof Classifier ? last.classes : undefined,
    rows: encoding?.rows,
    features: last[METHOD].takes === 'texts' ? undefined : stepsOf(model)[0][FITTED].inputs,
    sparseColumns: encoding?.sparse?.count,
  };
  const steps = stepsOf(model).map((step) => ({
    method: step[METHOD].name,
    options: step.options,
    report: step.report,
  }));
  const columns = encoding?.inputs.map(({ name, mean, categories, time, text }) => ({
    name,
    mean,
    categories,
    time,
    text: text && true,
  }));
  const unshown = (columns?.length ?? 0) - MOST_COLUMNS_SHOWN;
  const importance = columnImportance(model);
  await session.print({ ...summary, columns, importance, notices: encoding?.notices, steps }, [
    ...factLines(summary),
    ...(columns?.length
      ? section('Columns', columns.slice(0, MOST_COLUMNS_SHOWN).map(describeColumn))
      : []),
    ...(unshown > 0 ? [`  and ${unshown} more, which --json lists`] : []),
    ...(encoding?.notices ?? []).map((notice) => `  ${notice}`),
    ...importanceLines(importance, MOST_COLUMNS_SHOWN),
    ...steps.flatMap(({ method, options, report }) => [
      ...section(`Options of ${method}`, Object.entries(options)),
      ...section(
        `Fit of ${method}`,
        // A step's own importance is by features, which have no names here.
        Object.entries(report).filter(([name, value]) => value !== null && name !== 'importance'),
      ),
    ]),
  ]);
}

function describeColumn({
  name,
  mean,
  categories,
  time,
  text,
}: Omit<Input, 'flagged' | 'text'> & { text?: boolean | undefined }): string[] {
  if (text) return [name, 'free text'];
  if (time)
    return [
      name,
      `times, as ${[...(time.start === undefined ? [] : ['trend']), ...time.cycles].join(', ')}`,
    ];
  return [
    name,
    categories ? `categories ${brief(categories)}` : `numbers with mean ${brief(mean)}`,
  ];
}
