// What the compiler knows of a search: which options it may vary, and what it has chosen.
import type { Estimator } from '../../estimator/estimator.js';

/** In a pipeline, a name is an option of the last step, or of another as `ClassName.option`. */
type Variable<Model> = Model extends { readonly steps: readonly [...unknown[], infer Last] }
  ? Variable<Last> & { readonly [name: `${string}.${string}`]: unknown }
  : Model extends Estimator
    ? Model['options']
    : never;

/** A list in a variable has lost its literals, as in `string[]`. Its words are checked at run time. */
type Vague<Axis, Option> =
  Axis extends ArrayLike<infer Value>
    ? string extends Value
      ? Option extends Value
        ? Value
        : never
      : never
    : never;

type Axes<Options, Given, Extra> = {
  readonly [Name in keyof Options]?:
    | ArrayLike<Options[Name] | Vague<Given[Name & keyof Given], Options[Name]>>
    | Extra;
};

/** Lists of values by option. The first branch is never taken: `Given` is inferred from it. */
export type Space<Model, Given, Extra = never> = [Model] extends [never]
  ? Given
  : NoInfer<Axes<Variable<Model>, Given, Extra>>;

/**
 * The type of each option that `Given` names, in a tuple. All are optional, so that a variable that
 * holds one search can take another, which varied other options.
 */
export type Chosen<Model, Given> = Model extends unknown
  ? {
      [Name in keyof Given]?: [
        Name extends keyof Variable<Model> ? Variable<Model>[Name] : unknown,
      ];
    } & object
  : never;

/** A value for each chosen option. */
export type Complete<Options> = Options extends unknown
  ? {
      [Name in keyof Options & string]: Options[Name] extends [infer Value] | undefined
        ? Value
        : unknown;
    } & Record<string, unknown>
  : never;
