// A fit in parts, as functions of plain data: survey the rows, plan, sum, conclude.
// Streams call them block by block, and shards file by file.

import { UlmusError } from '../../errors.js';
import {
  addColumnSums,
  type ColumnSums,
  createColumnSums,
  mergeColumnSums,
  momentsOf,
} from '../../features/moments.js';
import type { Warp } from '../../features/warp.js';
import { warpRows } from '../../features/warp.js';
import type { AnySettings } from '../../options.js';
import { countPresent, presentRows, type Renumbering, weighClasses } from '../../rows/rows.js';
import {
  type CodedRows,
  type RowShape,
  recode,
  recodeRows,
  shapeOf,
  uniteShapes,
} from '../../rows/shape.js';
import {
  addToSample,
  createStreamSample,
  mergeSamples,
  renumberSample,
  type StreamSample,
  sampledRows,
} from '../../rows/stream-sample.js';
import { noWeightError } from '../../rows/targets.js';
import { FLOAT64_SUMS_TAKEN } from '../../solvers/ridge/ridge.js';
import type { SumsDetail } from '../../solvers/sums/ridge-sums.js';
import {
  addToSampledSums,
  createSampledSums,
  mergeSampledSums,
  renumberSampledSums,
  type SampledSums,
} from '../../solvers/sums/sampled-sums.js';
import { streamSource } from '../../solvers/sums/training-source.js';
import type { Additive } from '../additive.js';
import { surveySize, warpSurvey } from '../additive.js';
import {
  balancingFactors,
  type ClassWeight,
  checkClassWeight,
  classFactors,
} from '../class-weight.js';
import { namingSizes } from '../memory-refusals.js';
import type { Method } from '../method.js';
import { completeFit, type Fitted } from '../steps.js';

/** What the first pass has seen. */
export interface FirstPass {
  readonly layout: RowShape;
  readonly rows: number;
  /** One for each class if classes are weighted, because their weights may not be known yet. */
  readonly columns: readonly ColumnSums[];
  readonly sample: StreamSample;
}

/** All that must be fixed before any part is summed. */
export interface Plan {
  readonly design: unknown;
  readonly warp?: Warp | undefined;
  /** The weight of each label, by its text. */
  readonly classWeights: Readonly<Record<string, number>> | null;
  readonly detail: SumsDetail;
}

/** What the second pass has summed. */
export interface PartialSums {
  readonly layout: RowShape;
  /** Null while every row has had weight 0. */
  readonly summary: SampledSums | null;
}

/** The method's halves, or the reason why `use` cannot work with these options. */
export function requireAdditive(method: Method, settings: AnySettings, use: string): Additive {
  const option = method.additive?.needsRows?.(settings);
  if (method.additive && !option) return method.additive;
  const subject = option ? `${method.name} with option ${option}` : method.name;
  const message = `${subject} needs more than the sums of its rows, so it cannot ${use}`;
  throw new UlmusError('UNSUPPORTED', message);
}

function additiveOf(method: Method): Additive {
  return method.additive as Additive;
}

function survey(
  method: Method,
  settings: AnySettings,
  earlier: FirstPass | null,
  block: CodedRows,
): FirstPass {
  const { rows } = block;
  const classes = new Float64Array(settings.classWeight ? rows.targets.width : 0);
  const columns = Array.from({ length: classes.length || 1 }, (_, k) => {
    const sums = createColumnSums(rows.X.cols);
    const only = classes.map((_, other) => Number(other === k));
    addColumnSums(sums, rows.X, (settings.classWeight ? weighClasses(rows, only) : rows).weights);
    return sums;
  });
  const none = createStreamSample(rows, surveySize(additiveOf(method), settings));
  const counted = { layout: shapeOf(block), rows: rows.X.rows, columns, sample: none };
  // Blocks come with all labels seen so far, so the result takes on the coding of this one.
  const seen = earlier ? joinFirstPasses(method, settings, earlier, counted) : counted;
  return { ...seen, sample: addToSample(seen.sample, rows) };
}

function joinFirstPasses(
  _: Method,
  settings: AnySettings,
  first: FirstPass,
  second: FirstPass,
): FirstPass {
  const layout = uniteShapes(first.layout, second.layout);
  const renumber = (seen: FirstPass, renumbering: Renumbering): FirstPass => {
    const columnsOf = (place: number): ColumnSums =>
      seen.columns[renumbering.places.indexOf(place)] ?? createColumnSums(layout.inputs);
    const columns = settings.classWeight
      ? Array.from({ length: renumbering.width }, (_, place) => columnsOf(place))
      : seen.columns;
    return { ...seen, columns, sample: renumberSample(seen.sample, renumbering) };
  };
  const [a, b] = [first, second].map((seen) =>
    recode(seen, seen.layout.coding, layout.coding, renumber),
  );
  const isBare = b.sample.groups.weights.length + b.sample.waiting.used === 0;
  return {
    layout,
    rows: a.rows + b.rows,
    columns: a.columns.map((sums, k) => mergeColumnSums(sums, b.columns[k])),
    sample: isBare ? a.sample : mergeSamples(a.sample, b.sample),
  };
}

function plan(method: Method, settings: AnySettings, seen: FirstPass): Plan {
  const classWeights = classWeightsOf(settings, seen);
  const factors = classWeights && factorsOf(seen.layout, classWeights);
  const total = seen.columns.reduce(
    (sums, part, k) => mergeColumnSums(sums, part, factors?.[k]),
    createColumnSums(seen.layout.inputs),
  );
  if (!(total.weight > 0)) throw noWeightError();
  const sampled = sampledRows(seen.sample);
  const sample = factors ? presentRows(weighClasses(sampled, factors)) : sampled;
  const { ridge, solver } = settings;
  const { warp, survey } = warpSurvey(
    additiveOf(method),
    { moments: momentsOf(total), sample },
    settings,
  );
  return {
    design: additiveOf(method).design(survey, settings),
    warp,
    classWeights,
    detail: {
      // An online model keeps its sums, and may yet subtract from them.
      float64Gram: method.online !== undefined,
      triangle: ridge === 0 || solver === 'qr' || solver === 'svd',
    },
  };
}

function classWeightsOf(
  settings: AnySettings,
  { layout, columns }: FirstPass,
): Plan['classWeights'] {
  const given = settings.classWeight as ClassWeight | undefined;
  if (given !== 'balanced') return given ?? null;
  const classes = layout.coding.classes ?? [];
  const factors = balancingFactors(Float64Array.from(columns, ({ weight }) => weight));
  return Object.fromEntries(classes.map((label, k) => [`${label}`, factors[k]]));
}

function factorsOf({ coding }: RowShape, weights: Readonly<Record<string, number>>): Float64Array {
  return classFactors(coding.classes ?? [], weights);
}

/** Takes over `earlier`. */
function sumBlock(
  method: Method,
  settings: AnySettings,
  { design, warp, classWeights, detail }: Plan,
  earlier: PartialSums | null,
  block: CodedRows,
): PartialSums {
  const map = additiveOf(method).featureMap(design);
  const none = { layout: shapeOf(block), summary: null };
  const { layout, summary } = earlier ? joinPartialSums(method, settings, earlier, none) : none;
  const given = warpRows(warp, recodeRows(block, layout.coding));
  const rows = classWeights ? weighClasses(given, factorsOf(layout, classWeights)) : given;
  if (countPresent(rows) === 0) return { layout, summary };
  const selecting = (settings.ridge ?? 'auto') === 'auto';
  const started = summary ?? createSampledSums(map, rows, detail, selecting);
  return { layout, summary: addToSampledSums(started, map, rows) };
}

/** Takes over both. */
function joinPartialSums(
  _: Method,
  _settings: AnySettings,
  first: PartialSums,
  second: PartialSums,
): PartialSums {
  const layout = uniteShapes(first.layout, second.layout);
  const [a, b] = [first, second].map(
    ({ summary, layout: { coding } }) =>
      summary && recode(summary, coding, layout.coding, renumberSampledSums),
  );
  return { layout, summary: a && b ? mergeSampledSums(a, b) : (a ?? b) };
}

/** The model or, if the rows can be read again and that would help, how to sum them. */
function conclude(
  method: Method,
  settings: AnySettings,
  { design, warp, classWeights, detail }: Plan,
  { layout, summary }: PartialSums,
  canReread: boolean,
): { fitted: Fitted } | Pick<Plan, 'detail' | 'design'> {
  if (!summary) throw noWeightError();
  const { coding } = layout;
  if (classWeights) checkClassWeight(coding.classes ?? [], classWeights);
  const additive = additiveOf(method);
  const source = streamSource(summary);
  const solve = canReread && additive.solveOrAsk ? additive.solveOrAsk : additive.solve;
  const learned = namingSizes(layout, () => solve(design, source, settings));
  if ('wanted' in learned)
    return { detail: { ...detail, ...learned.wanted }, design: learned.design ?? design };
  const { fallback } = learned.report as { fallback?: string | null };
  // An online model asks for float64 sums at once; any other has fallen back on them.
  const steps = detail.float64Gram && !method.online ? [FLOAT64_SUMS_TAKEN, fallback] : undefined;
  const report = steps
    ? { ...learned.report, fallback: steps.filter(Boolean).join('; ') }
    : learned.report;
  return {
    fitted: completeFit(method, { ...learned, report }, source.rows, coding, {
      warp,
      applied: true,
    }),
  };
}

/** The steps that a worker thread can be asked for. Each takes the method first. */
export const STREAM_STEPS = { survey, joinFirstPasses, plan, sumBlock, joinPartialSums, conclude };
