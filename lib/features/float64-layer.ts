// The hidden layer of methods that offer no `precision`, as their iterations need every digit.
import type { Layer } from '../kernels/layer.js';
import type { Rows } from '../rows/rows.js';
import { LAYER_RULES, type LayerSettings, randomLayer } from './random-layer.js';

export function float64LayerRules(nodes: number): Omit<typeof LAYER_RULES, 'precision'> {
  const { precision: _, ...rules } = LAYER_RULES;
  return { ...rules, nodes: { ...rules.nodes, default: nodes } };
}

export function float64Layer(rows: Rows, settings: Omit<LayerSettings, 'precision'>): Layer {
  return randomLayer(rows, { ...settings, precision: 'float64' });
}
