// The papers' names for the methods and their variants, as the command line accepts them.
import type { Flags } from './rule-flags.js';

export interface Variant {
  readonly family: string;
  /** What makes it this variant. Flags that the user gives win. */
  readonly flags?: Flags;
  /** An option that only the user can supply. */
  readonly needs?: string;
}

const RIDGELESS = { ridge: 0 };

/** Acronyms that are a family's name already, such as OS-ELM, need no entry. */
const ACRONYMS: Readonly<Record<string, Variant>> = {
  'regularised ELM': { family: 'elm' },
  'rank-aware ELM': { family: 'elm', flags: { ...RIDGELESS, solver: 'rank-aware' } },
  'AT-ELM': { family: 'elm', flags: { affine: 'median' } },
  'RF-ELM': { family: 'elm', flags: { weights: 'sign' }, needs: 'receptiveField' },
  'CIW-ELM': { family: 'elm', flags: { weights: 'ciw' } },
  'C-ELM': { family: 'elm', flags: { weights: 'constrained' } },
  'RF-CIW-C-ELM': { family: 'two-layer-elm', needs: 'receptiveField' },
  KELM: { family: 'kernel-elm' },
  AKELM: { family: 'approx-kernel-elm', flags: { penalty: 'none' } },
  RAKELM: { family: 'approx-kernel-elm' },
  MVAKELM: { family: 'approx-kernel-elm', flags: { penalty: 'variance' } },
  MCVAKELM: { family: 'approx-kernel-elm', flags: { penalty: 'class-variance' } },
  BLS: { family: 'broad-learning' },
  'OFS-ELM': { family: 'aos-elm', flags: { search: 'forward' } },
  'OBE-ELM': { family: 'aos-elm', flags: { search: 'backward' } },
  'PCA-AIL-1': { family: 'pca-ail', flags: { components: 1 } },
  AIL: { family: 'pca-ail' },
  'b-ELM': { family: 'blb-elm' },
  'Bagging-ELM': { family: 'blb-elm', flags: { exponent: 1 } },
  'ELM-R': { family: 'epsilon-elm' },
  'SELM-R': { family: 'epsilon-elm', needs: 'sharpness' },
  CSRGELM: { family: 'csrg-elm' },
  CELM: { family: 'csrg-elm', flags: { penalty: 'squared', graphWeight: 0 } },
  LR21ELM: { family: 'csrg-elm', flags: { loss: 'l21', graphWeight: 0 } },
  'L2,1-RFELM': { family: 'csrg-elm', flags: { loss: 'squared', graphWeight: 0 } },
  CRFS: { family: 'crfs-selector' },
  RFS: { family: 'crfs-selector', flags: { loss: 'l21' } },
  'S-Fisherfaces': { family: 'sparse-fisherfaces' },
  RLR: { family: 'label-relaxation' },
  RRLR: { family: 'label-relaxation', flags: { robust: true } },
  'HLS-OC': { family: 'hls-one-class' },
  'ML-OCELM': { family: 'hls-one-class', flags: { penalty: 'norm' } },
  'WSI-AE': { family: 'wsi-autoencoder' },
  'ELM-AE': { family: 'wsi-autoencoder', flags: { penalty: 'norm' } },
  MiniRocket: { family: 'series-elm' },
  SLE: { family: 'sparse-linear-embedding' },
  SKE: { family: 'sparse-kernel-embedding' },
};

/** Hyphens count, because C-ELM and CELM are different methods. Any other name stands for itself. */
export function variantOf(name: string): Variant {
  const spelt = (text: string): string => text.toLowerCase().replace(/[ _]/g, '-');
  const acronym = Object.keys(ACRONYMS).find((known) => spelt(known) === spelt(name));
  return acronym ? ACRONYMS[acronym] : { family: name };
}
