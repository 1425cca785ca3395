// Each class has a public type for its options.
import * as ulmus from 'ulmus';
import { typeOf } from './support.js';

const options: ulmus.ElmClassifierOptions = { nodes: 10, ridge: 'auto', gain: undefined };
const encoding: ulmus.PipelineOptions = { ignore: ['name', 1], maxCategories: 5 };
export const model = new ulmus.Pipeline([new ulmus.ElmClassifier(options)], encoding);
typeOf(options.ridge).is<number | 'auto' | undefined>();
typeOf(model.options.maxCategories).is<number>();
typeOf(new ulmus.ElmClassifier().options.nodes).is<number>();
const reading: ulmus.ReadOptions = { sheet: 2, signal: AbortSignal.timeout(1) };
const exporting: ulmus.OnnxOptions = { precision: 'float32' };
typeOf(reading.decimal).is<'.' | ',' | undefined>();
ulmus.toOnnx(model.fit(await ulmus.readTable('file', reading), 'y'), exporting);

// @ts-expect-error: no such activation
new ulmus.ElmClassifier({ activation: 'tan' });
// @ts-expect-error: shaped weights need classes
new ulmus.ElmRegressor({ weights: 'ciw' });
// @ts-expect-error: an image has a height
new ulmus.ElmRegressor({ receptiveField: { width: 28 } });
// @ts-expect-error: no such option
new ulmus.Pipeline([new ulmus.ElmRegressor()], { ignored: ['name'] });
// @ts-expect-error: a model's options are frozen
new ulmus.ElmClassifier().options.nodes = 5;

/** The estimators whose constructors do not take back their own `options`. */
type Refusing = {
  [Name in keyof typeof ulmus]: (typeof ulmus)[Name] extends new (
    options?: infer Options,
  ) => { options: infer Settings }
    ? Settings extends Options
      ? never
      : Name
    : never;
}[keyof typeof ulmus];
typeOf([] as Refusing[]).is<never[]>();
