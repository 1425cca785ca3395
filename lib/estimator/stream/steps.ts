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
import { countPresent, presentRows, type Renumbering, weighClasses } from '../../features/rows.js';
import type { Rules, Settings } from '../../options.js';
import { FLOAT64_SUMS_TAKEN } from '../../solvers/ridge/ridge.js';
import {
  addToSample,
  createSample,
  mergeSamples,
  renumberSample,
  type Sample,
  sampledRows,
} from '../../solvers/sums/sample.js';
import {
  addToSummary,
  createSummary,
  DetailWanted,
  mergeSummaries,
  renumberSummary,
  type Summary,
  summaryEvidence,
} from '../../solvers/sums/summary.js';
import type { Detail } from '../../solvers/sums/sums.js';
import type { Additive } from '../additive.js';
import {
  balancingFactors,
  type ClassWeight,
  checkClassWeight,
  classFactors,
} from '../class-weight.js';
import {
  type CodedRows,
  type Layout,
  layoutOf,
  recode,
  recodeRows,
  uniteLayouts,
} from '../layout.js';
import type { Method } from '../method.js';
import { completeFit, type Fitted } from '../steps.js';
import { noWeightError } from '../targets.js';

type AnySettings = Settings<Rules>;

/** What the first pass has seen. */
export interface Census {
  readonly layout: Layout;
  readonly rows: number;
  /** One for each class if classes are weighted, because their weights may not be known yet. */
  readonly columns: readonly ColumnSums[];
  readonly sample: Sample;
}

/** All that must be fixed before any part is summed. */
export interface Plan {
  readonly design: unknown;
  /** The weight of each label, by its text. */
  readonly classWeights: Readonly<Record<string, number>> | null;
  readonly detail: Detail;
}

/** What the second pass has summed. */
export interface Tally {
  readonly layout: Layout;
  /** Null while every row has had weight 0. */
  readonly summary: Summary | null;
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
  earlier: Census | null,
  block: CodedRows,
): Census {
  const { rows } = block;
  const classes = new Float64Array(settings.classWeight ? rows.targets.width : 0);
  const columns = Array.from({ length: classes.length || 1 }, (_, k) => {
    const sums = createColumnSums(rows.X.cols);
    const only = classes.map((_, other) => Number(other === k));
    addColumnSums(sums, rows.X, (settings.classWeight ? weighClasses(rows, only) : rows).weights);
    return sums;
  });
  const none = createSample(rows, additiveOf(method).sampleSize?.(settings) ?? 0);
  const counted = { layout: layoutOf(block), rows: rows.X.rows, columns, sample: none };
  // Blocks come with all labels seen so far, so the census takes on the coding of this one.
  const census = earlier ? joinCensuses(method, settings, earlier, counted) : counted;
  return { ...census, sample: addToSample(census.sample, rows) };
}

function joinCensuses(_: Method, settings: AnySettings, first: Census, second: Census): Census {
  const layout = uniteLayouts(first.layout, second.layout);
  const renumber = (census: Census, renumbering: Renumbering): Census => {
    const columnsOf = (place: number): ColumnSums =>
      census.columns[renumbering.places.indexOf(place)] ?? createColumnSums(layout.inputs);
    const columns = settings.classWeight
      ? Array.from({ length: renumbering.width }, (_, place) => columnsOf(place))
      : census.columns;
    return { ...census, columns, sample: renumberSample(census.sample, renumbering) };
  };
  const [a, b] = [first, second].map((census) =>
    recode(census, census.layout.coding, layout.coding, renumber),
  );
  const isBare = b.sample.groups.counts.length + b.sample.waiting.used === 0;
  return {
    layout,
    rows: a.rows + b.rows,
    columns: a.columns.map((sums, k) => mergeColumnSums(sums, b.columns[k])),
    sample: isBare ? a.sample : mergeSamples(a.sample, b.sample),
  };
}

function plan(method: Method, settings: AnySettings, census: Census): Plan {
  const classWeights = classWeightsOf(settings, census);
  const factors = classWeights && factorsOf(census.layout, classWeights);
  const total = census.columns.reduce(
    (sums, part, k) => mergeColumnSums(sums, part, factors?.[k]),
    createColumnSums(census.layout.inputs),
  );
  if (!(total.weight > 0)) throw noWeightError();
  const sampled = sampledRows(census.sample);
  const sample = factors ? presentRows(weighClasses(sampled, factors)) : sampled;
  const { ridge, solver } = settings;
  return {
    design: additiveOf(method).design({ moments: momentsOf(total), sample }, settings),
    classWeights,
    detail: {
      // An online model keeps its sums, and may yet subtract from them.
      float64Gram: method.online !== undefined,
      triangle: ridge === 0 || solver === 'qr' || solver === 'svd',
    },
  };
}

function classWeightsOf(settings: AnySettings, { layout, columns }: Census): Plan['classWeights'] {
  const given = settings.classWeight as ClassWeight | undefined;
  if (given !== 'balanced') return given ?? null;
  const classes = layout.coding.classes ?? [];
  const factors = balancingFactors(Float64Array.from(columns, ({ weight }) => weight));
  return Object.fromEntries(classes.map((label, k) => [`${label}`, factors[k]]));
}

function factorsOf({ coding }: Layout, weights: Readonly<Record<string, number>>): Float64Array {
  return classFactors(coding.classes ?? [], weights);
}

/** Takes over `earlier`. */
function sumBlock(
  method: Method,
  settings: AnySettings,
  { design, classWeights, detail }: Plan,
  earlier: Tally | null,
  block: CodedRows,
): Tally {
  const map = additiveOf(method).featureMap(design);
  const none = { layout: layoutOf(block), summary: null };
  const { layout, summary } = earlier ? joinTallies(method, settings, earlier, none) : none;
  const given = recodeRows(block, layout.coding);
  const rows = classWeights ? weighClasses(given, factorsOf(layout, classWeights)) : given;
  if (countPresent(rows) === 0) return { layout, summary };
  const started = summary ?? createSummary(map, rows, detail, settings.ridge === 'auto');
  return { layout, summary: addToSummary(started, map, rows) };
}

/** Takes over both. */
function joinTallies(_: Method, _settings: AnySettings, first: Tally, second: Tally): Tally {
  const layout = uniteLayouts(first.layout, second.layout);
  const [a, b] = [first, second].map(
    ({ summary, layout: { coding } }) =>
      summary && recode(summary, coding, layout.coding, renumberSummary),
  );
  return { layout, summary: a && b ? mergeSummaries(a, b) : (a ?? b) };
}

/** The model or, if the rows can be read again and that would help, the detail to sum them with. */
function conclude(
  method: Method,
  settings: AnySettings,
  { design, classWeights, detail }: Plan,
  { layout: { coding }, summary }: Tally,
  canReread: boolean,
): { fitted: Fitted } | { detail: Detail } {
  if (!summary) throw noWeightError();
  if (classWeights) checkClassWeight(coding.classes ?? [], classWeights);
  const additive = additiveOf(method);
  const evidence = summaryEvidence(additive.featureMap(design), summary, canReread);
  try {
    const learned = additive.solve(design, evidence, settings);
    const { fallback } = learned.report as { fallback?: string | null };
    // An online model asks for float64 sums at once; any other has fallen back on them.
    const steps = detail.float64Gram && !method.online ? [FLOAT64_SUMS_TAKEN, fallback] : undefined;
    const report = steps
      ? { ...learned.report, fallback: steps.filter(Boolean).join('; ') }
      : learned.report;
    return {
      fitted: completeFit(method, { ...learned, report }, sampledRows(summary.sample), coding),
    };
  } catch (error) {
    if (error instanceof DetailWanted) return { detail: { ...detail, ...error.detail } };
    throw error;
  }
}

/** The steps that a worker thread can be asked for. Each takes the method first. */
export const STREAM_STEPS = { survey, joinCensuses, plan, sumBlock, joinTallies, conclude };
