import { Type, type Static, type TRecord, type TSchema, type TString } from '@sinclair/typebox';
import { choice, group } from './keys.js';

/** A map whose keys are the user's to choose, and may hold dots. */
function dottedMap<T extends TSchema>(description: string, value: T): TRecord<TString, T> {
  return Type.Record<TString, T>(Type.String(), value, { description, 'x-dotted-keys': true });
}

const rangeSchema = group('A range of numbers.', {
  from: Type.Number({ description: 'The first value.' }),
  to: Type.Number({ description: 'No value passes this one.' }),
  step: Type.Optional(Type.Number({ description: 'What each value adds; 1 if not given.', exclusiveMinimum: 0 })),
  times: Type.Optional(
    Type.Number({ description: 'In place of step: what each value multiplies by.', exclusiveMinimum: 1 }),
  ),
});

export const sweepSchema = dottedMap(
  'The keys that `sweep` varies, by their dotted names. Other commands pass over this section.',
  Type.Union([Type.Array(Type.Unknown(), { minItems: 1 }), rangeSchema], {
    description: 'The values of this key: a list or a range.',
  }),
);

const boundsSchema = group('Bounds, which are themselves allowed.', {
  min: Type.Optional(Type.Number({ description: 'The least that is allowed.' })),
  max: Type.Optional(Type.Number({ description: 'The most that is allowed.' })),
});

const bdRateSchema = group('Compares the curves that a sweep over codec.qp gives.', {
  baseline: dottedMap(
    'The curve to compare against.',
    Type.Unknown({ description: "The baseline's value of this swept key." }),
  ),
  view: Type.Optional(Type.Integer({ description: "Count only this view's layers.", minimum: 0 })),
  kind: Type.Optional(choice('Count only layers of this kind.', ['texture', 'depth'])),
  rate: choice('Whose bits count: those of the chosen layers, or all of the stream.', ['layers', 'stream'], 'layers'),
});

export const studySchema = group('Which points of `sweep` to run, and how to judge them.', {
  question: Type.Optional(Type.String({ description: 'What the sweep should answer. It heads the results.' })),
  together: Type.Optional(
    Type.Array(Type.Array(Type.String(), { minItems: 2 }), {
      description: 'Lists of swept keys that take their values in step, not in every combination.',
    }),
  ),
  exclude: Type.Optional(
    Type.Array(dottedMap('One rule.', Type.Unknown({ description: 'A value of this swept key, or a list of them.' })), {
      description: 'Leaves out each point that matches every key of a rule.',
    }),
  ),
  sample: Type.Optional(
    group('Runs a random part of the space.', {
      points: Type.Integer({ description: 'How many different points to draw.', minimum: 1 }),
      seed: Type.Integer({ description: 'The same seed draws the same points.', default: 1 }),
    }),
  ),
  across: Type.Optional(
    Type.Array(Type.String(), {
      description:
        'Swept keys that are workloads, not choices: a design is judged by its worst figures across them. If not given: the keys of input, and codec.qp with bdRate.',
    }),
  ),
  constraints: Type.Optional(
    dottedMap(
      'What a design must meet.',
      Type.Union([Type.Boolean(), boundsSchema], {
        description: 'For a figure or a swept key: true, false or bounds.',
      }),
    ),
  ),
  objectives: Type.Optional(
    dottedMap(
      'What makes one design better than another.',
      choice('For a figure or a swept key: which way is better.', ['min', 'max']),
    ),
  ),
  bdRate: Type.Optional(bdRateSchema),
});

export type RangeConfig = Static<typeof rangeSchema>;
