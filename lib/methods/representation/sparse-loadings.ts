// Lai, Wong, Xu, Yang and Zhang, "Approximate Orthogonal Sparse Embedding for Dimensionality
// Reduction": sparse PCA of the residuals E that the neighbours of each row leave. Over orthonormal
// A, the loadings P minimise |E - E P A'|^2 + ridge |P|^2 + sum penalty_l |p_l|_1.
import { svdInPlace } from '../../linalg/decompositions.js';
import { rowDots, rowSumNorm, scaleRows, sum } from '../../linalg/elementwise.js';
import { clone, type Matrix64, row, rowRange } from '../../linalg/matrix.js';
import { product } from '../../linalg/products.js';
import { during } from '../../linalg/progress.js';
import {
  either,
  integer,
  invalidOption,
  numberWhere,
  oneOf,
  POSITIVE,
  rule,
  type Settings,
} from '../../options.js';
import {
  type IterationReport,
  iterate,
  iterationRules,
  relativeChange,
} from '../../solvers/iteration.js';
import { COMPONENTS, componentsWithin, USUAL_COMPONENTS } from './components.js';
import { axesOfForm, quadraticForm, sweepElasticNets, timesForm } from './elastic-net.js';

export const LOADING_RULES = {
  components: COMPONENTS,
  neighbours: rule(integer(1), 4, 'the rows from which each row is rebuilt'),
  sparsity: rule(
    numberWhere('a number of at least 0 and below 1', (share) => share >= 0 && share < 1),
    0.1,
    'the L1 penalty of each component, over the one that would leave it no loading',
  ),
  ridge: rule(
    either(POSITIVE, oneOf(['auto'])),
    'auto',
    'the penalty on squared loadings; auto is 1% of the mean diagonal of the Gram matrix',
  ),
  ...iterationRules({ maxIterations: 200, tolerance: 1e-3 }, 'the relative fall of the objective'),
};

export interface LoadingReport extends IterationReport {
  readonly components: number;
  readonly ridge: number;
  readonly objective: number;
  /** The share of the loadings that are 0. */
  readonly zeroShare: number;
  /** Between any two components: 0 if all are orthogonal, 1 if one repeats another. */
  readonly largestCosine: number;
}

/** Starting from the last solution, a few are enough for the objective to fall. */
const SWEEPS = 5;

const largestMagnitude = (values: Float64Array): number =>
  values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);

/** P', whose rows have unit length. */
export function sparseLoadings(
  residuals: Matrix64,
  settings: Settings<typeof LOADING_RULES>,
): { loadings: Matrix64; report: LoadingReport } {
  const form = during('statistics', 0, 0.3, () => quadraticForm(residuals));
  const start = during('solving', 0.3, 0.6, () =>
    axesOfForm(form, settings.components ?? USUAL_COMPONENTS),
  );
  let { axes } = start;
  const components = componentsWithin(axes.rows, settings.components);
  const ridge = settings.ridge === 'auto' ? (0.01 * form.trace) / axes.cols : settings.ridge;
  // A penalty of 2 max |S a| would leave p = 0.
  const pulls = timesForm(axes, form);
  const penalties = new Float64Array(components).map(
    (_, l) => 2 * settings.sparsity * largestMagnitude(row(pulls, l)),
  );

  // The solution without the L1 penalty.
  const shrinkage = start.squares.map((square) => square / (square + ridge));
  const loadings = scaleRows(clone(axes), shrinkage);
  let objective = Infinity;
  const progress = during('iterating', 0.6, 1, () =>
    iterate(settings, () => {
      const swept = clone(loadings);
      sweepElasticNets({ form, ridge, penalties }, axes, swept, SWEEPS);
      // A component with a lighter penalty can take over another's direction and leave it empty.
      // Such a step is not taken, which cannot raise the objective.
      for (const [l, square] of rowDots(swept).entries())
        if (square > 0) row(loadings, l).set(row(swept, l));
      // With P'S = U D V', the best A' is U V', and tr(P'S A) is the sum of D.
      const images = timesForm(loadings, form);
      const { u, s, vt } = svdInPlace(clone(images));
      axes = product(u, vt);
      const previous = objective;
      objective =
        form.trace -
        2 * sum(s) +
        sum(rowDots(loadings, images)) +
        ridge * sum(rowDots(loadings)) +
        sum(penalties.map((penalty, l) => penalty * rowSumNorm(rowRange(loadings, l, l + 1))));
      return relativeChange(previous, objective);
    }),
  );
  const inverseLengths = rowDots(loadings).map((square) => square ** -0.5);
  if (!inverseLengths.every(Number.isFinite))
    throw invalidOption('ridge', 'small enough to leave each component a loading', ridge);
  scaleRows(loadings, inverseLengths);
  return { loadings, report: { ...progress, components, ridge, objective, ...describe(loadings) } };
}

function describe(loadings: Matrix64): Pick<LoadingReport, 'zeroShare' | 'largestCosine'> {
  const cosines = product(loadings, loadings, 'NT').data;
  return {
    zeroShare: loadings.data.filter((value) => value === 0).length / loadings.data.length,
    largestCosine: largestMagnitude(cosines.filter((_, k) => k % (loadings.rows + 1) !== 0)),
  };
}
