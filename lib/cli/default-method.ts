// What `train` fits where the method is left open, and neither the plain ELM nor AutoElm suits
// the columns.
import { planEncoding } from '../data/encoder/plan.js';
import type { Task } from '../data/encoder/task.js';
import type { Flags } from './options/rule-flags.js';
import type { Surveyed } from './training-data.js';

/** The random layer has a weight for each feature and node: beyond this, more than 80 MB. */
const MOST_SPARSE_FEATURES = 10_000;

/** The flags of a better method, and why it is taken; undefined if there is none. */
export function betterMethod(
  { summary, settings }: Surveyed,
  task: Task | undefined,
): { flags: Flags; notice: string } | undefined {
  const { inputs, sparse } = planEncoding(summary, settings, task);
  const classifies = task === 'classification';
  if (classifies && !sparse && inputs.every(({ text }) => text))
    return { flags: { method: 'text' }, notice: 'Only text is left, so --method text is used.' };
  if (!sparse || sparse.count <= MOST_SPARSE_FEATURES) return undefined;
  const [flags, spelt] = classifies
    ? [{ method: 'dlsr' }, 'dlsr']
    : [{ method: 'kernel-elm', kernel: 'linear' }, 'kernel-elm --kernel linear'];
  const notice = `The rows have ${sparse.count} sparse features, so the linear --method ${spelt} is used.`;
  return { flags, notice };
}
