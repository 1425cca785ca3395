// What a command that has trained a model says of how good it is.
import { AnomalyDetector } from '../estimator/anomaly-detector.js';
import { type Estimator, METHOD } from '../estimator/estimator.js';
import { Transformer } from '../estimator/transformer.js';
import type { LeftOutScore } from '../metrics/left-out.js';
import { lastOf } from '../workflow/chain.js';
import { brief } from './text.js';

export interface TrainingScore {
  /** Null if the fit left no rows out. */
  readonly leftOut: (LeftOutScore & { readonly beatsBaseline: boolean }) | null;
  /** For people; undefined for a model that nothing could score. */
  readonly line: string | undefined;
  readonly warnings: readonly string[];
}

/** Chance passes this many standard errors one time in twenty. */
const STANDARD_ERRORS = 1.645;
/** Of a likelihood ratio. It allows for a ridge that was chosen on the same rows. */
const LEAST_EVIDENCE = 10;
/** Many rows can show a smaller R2 to be real, but it is of no use. */
const LEAST_R2 = 0.01;

/** Whether the score is above the baseline by more than the luck of so many rows explains. */
export function beatsBaseline({ rows, metric, score, baseline }: LeftOutScore): boolean {
  if (metric === 'r2') return score > Math.max(LEAST_R2, 1 - Math.exp(-LEAST_EVIDENCE / rows));
  // McNemar's test, as if the two never erred on the same row, which is the least favourable case.
  const errors = 1 - score + (1 - baseline);
  return score - baseline > STANDARD_ERRORS * Math.sqrt(Math.max(errors, 0) / rows) + 1e-12;
}

function guessOf({ metric }: LeftOutScore): string {
  return `always guessing the ${metric === 'r2' ? 'mean' : 'commonest class'}`;
}

function warningFor(leftOut: LeftOutScore): string {
  const { rows, metric, score, baseline } = leftOut;
  const luck = score > baseline ? `, beyond what chance gives on ${rows} rows` : '';
  const advice =
    metric === 'accuracy' && baseline >= 0.8
      ? 'It may still rank the rare classes well: see the AUC of "ulmus evaluate" on other rows.'
      : 'Check the target and the columns, or try more rows or "ulmus tune".';
  return `Warning: on rows left out, the model is no better than ${guessOf(leftOut)}${luck}. ${advice}`;
}

export function trainingScore(steps: readonly Estimator[]): TrainingScore {
  const last = lastOf(steps);
  const { leftOut } = last.report;
  if (last instanceof Transformer) return { leftOut: null, line: undefined, warnings: [] };
  if (!leftOut) {
    const remedy =
      last instanceof AnomalyDetector
        ? 'A detector has no score of its own. To get one, run "ulmus evaluate" on labelled rows'
        : `This fit of ${last[METHOD].name} left no rows out, so it has no score. To get one, run "ulmus evaluate" on rows`;
    return { leftOut: null, line: 'none', warnings: [`${remedy} that it was not trained on.`] };
  }
  const { rows, metric, score, baseline } = leftOut;
  const beats = beatsBaseline(leftOut);
  const warnings = beats ? [] : [warningFor(leftOut)];
  const informed = steps.slice(0, -1).find((step) => step[METHOD].supervised);
  if (informed && metric === 'accuracy')
    warnings.push(
      `${informed[METHOD].name} saw the labels of the rows left out, so the score may be far too high. Check it with "ulmus evaluate" on other rows.`,
    );
  const name = metric === 'r2' ? 'R2' : metric;
  return {
    leftOut: { ...leftOut, beatsBaseline: beats },
    line: `${name} ${brief(score)} on ${rows} rows left out; ${guessOf(leftOut)} gives ${brief(baseline)}`,
    warnings,
  };
}
