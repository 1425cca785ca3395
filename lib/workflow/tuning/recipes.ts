// The models that tuning tries, and the steps from one to the next.
import type { Task } from '../../data/encoder/task.js';
import type { Classifier } from '../../estimator/classifier.js';
import type { Regressor } from '../../estimator/regressor.js';
import { CATALOG } from '../catalog.js';

export interface Recipe {
  readonly family: 'AutoElm' | 'Elm' | 'ApproxKernelElm' | 'KernelElm';
  readonly options: Readonly<{ nodes?: number } & Record<string, unknown>>;
}

const [FIRST_NODES, MOST_NODES] = [250, 16_000];
/** Beyond this, further random nodes only approach a kernel. */
const MOST_NODES_PER_ROW = 8;
const SCALES = ['auto', 'robust', 'minmax', 'max'];

export function create({ family, options }: Recipe, task: Task): Classifier | Regressor {
  const name = `${family}${task === 'classification' ? 'Classifier' : 'Regressor'}`;
  return CATALOG.get(name)?.create(options) as Classifier | Regressor;
}

export function changed({ family, options }: Recipe, changes: Recipe['options']): Recipe {
  return { family, options: { ...options, ...changes } };
}

/** With landmarks for half of the rows, the exact kernel is as fast. */
function kernelRecipe(
  { nodes = FIRST_NODES, ...options }: Recipe['options'],
  rows: number,
): Recipe {
  if (2 * nodes >= rows) return { family: 'KernelElm', options };
  return { family: 'ApproxKernelElm', options: { nodes, ...options } };
}

/** For each line of search, the small models that it may begin with. */
export function openings(rows: number): Recipe[][] {
  const elms = ['tanh', 'relu'].flatMap((activation) =>
    SCALES.map(
      (scale): Recipe => ({ family: 'Elm', options: { nodes: FIRST_NODES, activation, scale } }),
    ),
  );
  return [elms, SCALES.map((scale) => kernelRecipe({ scale }, rows))];
}

/** With twice the nodes, if that is worth trying on so many rows. */
export function doubled(recipe: Recipe, rows: number): Recipe | undefined {
  const nodes = 2 * (recipe.options.nodes ?? Infinity);
  if (nodes > Math.min(MOST_NODES, MOST_NODES_PER_ROW * rows)) return undefined;
  const larger = changed(recipe, { nodes });
  return recipe.family === 'Elm' ? larger : kernelRecipe(larger.options, rows);
}

/** The option that sets how sharply the features bend. A fit reports it under the same name. */
export function widthOption({ family }: Recipe): 'gain' | 'gamma' {
  return family === 'Elm' ? 'gain' : 'gamma';
}

/** Roughly how many factors a fit takes, and how many rows it leaves out of each. */
const [AUTOMATIC_RIDGE, FIXED_RIDGE] = [
  { factors: 7, leftOut: 4096 },
  { factors: 1, leftOut: 512 },
];
/** An activation takes about as long as this many multiplications. */
const ACTIVATION_COST = 100;

/** The operations of a fit, good enough to tell the time of one fit from that of another. */
export function workOf({ options }: Recipe, rows: number, inputs: number): number {
  const nodes = options.nodes ?? rows;
  const order = Math.min(nodes, rows);
  const { factors, leftOut } = options.ridge === undefined ? AUTOMATIC_RIDGE : FIXED_RIDGE;
  const sums = rows * nodes * (2 * inputs + ACTIVATION_COST + (options.nodes ? order : 0));
  return sums + factors * order ** 2 * (order / 3 + Math.min(rows, leftOut));
}
