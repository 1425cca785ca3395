// The hidden layer of the plain ELM: random or shaped weights, then an affine transformation.
import type { Survey } from '../../estimator/additive.js';
import {
  AFFINE,
  AFFINE_SAMPLE_ROWS,
  type Affine,
  fitAffine,
  foldAffine,
  sampleArguments,
} from '../../features/affine.js';
import { checkArithmetic, type LayerDesign } from '../../features/layer.js';
import { LAYER_RULES, measuresDistance } from '../../features/random-layer.js';
import { RECEPTIVE_FIELD } from '../../features/receptive-field.js';
import {
  followsClasses,
  SHAPED_WEIGHTS,
  shapedDesign,
  shapingSampleSize,
} from '../../features/shaped-layer.js';
import type { Activation } from '../../kernels/layer.js';
import { deriveSeed } from '../../linalg/random.js';
import { integer, invalidOption, oneOf, rule, type Settings } from '../../options.js';

export const ELM_LAYER_RULES = {
  ...LAYER_RULES,
  weights: SHAPED_WEIGHTS,
  receptiveField: RECEPTIVE_FIELD,
  affine: AFFINE,
  fineTune: rule(integer(0), 0, 'rounds of backpropagation into the input weights'),
};

type ElmLayerSettings = Settings<typeof ELM_LAYER_RULES>;

export function checkElmLayer(settings: ElmLayerSettings): void {
  const { activation, weights, receptiveField, affine, fineTune } = settings;
  const requireActivation = (allowed: Activation[], option: string): void => {
    if (allowed.includes(activation)) return;
    throw invalidOption('activation', `${oneOf(allowed).expected} for ${option}`, activation);
  };
  checkArithmetic(settings);
  if (affine) requireActivation(['tanh', 'sigmoid'], 'affine');
  if (fineTune > 0) requireActivation(['tanh', 'sigmoid', 'relu'], 'fineTune');
  if (settings.biases && weights === 'constrained')
    throw invalidOption('biases', "left unset for weights 'constrained'", settings.biases);
  if (measuresDistance(settings) && (receptiveField || followsClasses(weights))) {
    const option = receptiveField ? 'receptiveField' : `weights '${weights}'`;
    throw invalidOption('activation', `one that measures no distance for ${option}`, activation);
  }
}

export function elmSampleSize(settings: ElmLayerSettings): number {
  return Math.max(shapingSampleSize(settings), settings.affine ? AFFINE_SAMPLE_ROWS : 0);
}

export function elmDesign(
  { moments, sample }: Survey,
  settings: ElmLayerSettings,
): { design: LayerDesign; affine: Affine | null } {
  const design = shapedDesign(moments, sample, settings);
  if (!settings.affine) return { design, affine: null };
  const values = sampleArguments(design, sample, deriveSeed(settings.seed, 'affine'));
  const affine = fitAffine(values, settings.affine, settings.activation);
  return { design: foldAffine(design, affine), affine };
}
