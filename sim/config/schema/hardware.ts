import {
  Type,
  type Static,
  type TInteger,
  type TNumber,
  type TObject,
  type TString,
  type TUnion,
} from '@sinclair/typebox';
import { MAX_PICTURE_SIDE } from '../../../codec/syntax/size-limits.js';
import { LEVEL_LUMA_SAMPLES } from '../../../rtl-model/design/limits.js';
import { MEMORY_NAMES, MEMORY_TABLE } from '../../../rtl-model/design/memory-table.js';
import { WINDOW_REUSES } from '../../../rtl-model/encoder/design/encoder-design.js';
import { TOOL_NAMES } from '../../../rtl-model/design/view-needs.js';
import { HIGHEST_CLOCK_MHZ } from '../../../rtl-model/timing/real-time.js';
import { integralLimitsSchema } from './integral.js';
import { choice, group, pathKey, section } from './keys.js';
import { synthesisLimitsSchema } from './synthesis.js';

function rate(description: string, defaultValue: number): TNumber {
  return Type.Number({ description, minimum: 0.01, maximum: 1024, default: defaultValue });
}

function sampleUnit(description: string, counted: string, defaultValue: number): TObject<{ samplesPerCycle: TNumber }> {
  return section(description, { samplesPerCycle: rate(`Samples a cycle: ${counted}.`, defaultValue) });
}

function nameOrFile(description: string, defaultName: string): TUnion<[TString, TString]> {
  const path = pathKey('A file of your own.', { pattern: '[\\\\/]|\\.[Yy][Aa]?[Mm][Ll]$' });
  return Type.Union([path, Type.String({ description: 'A bundled name.', minLength: 1 })], {
    description,
    default: defaultName,
  });
}

function side(description: string): TInteger {
  return Type.Integer({ description, minimum: 8, maximum: MAX_PICTURE_SIDE });
}

const levels = Object.keys(LEVEL_LUMA_SAMPLES).map(Number);

const limitsSchema = section("The most that the design must decode. What is not given is the stream's, or as stated.", {
  width: Type.Optional(side('The widest picture, in luma samples; 1920 without a stream.')),
  height: Type.Optional(side('The tallest picture, in luma samples; 1080 without a stream.')),
  level: Type.Optional(
    choice(
      'In place of width and height: every picture that this HEVC level allows.',
      levels.toSorted((a, b) => a - b),
    ),
  ),
  bitDepth: Type.Optional(choice('Bits a sample; 8 without a stream.', [8, 9, 10])),
  ctbSize: Type.Optional(choice('The largest CTB; 64 without a stream.', [16, 32, 64])),
  pictures: Type.Optional(
    Type.Integer({
      description:
        'Frames in the decoded picture buffer, for each layer; without a stream 6 for a level, and otherwise 16, the most that HEVC allows.',
      minimum: 1,
      maximum: 32,
    }),
  ),
  views: Type.Optional(
    Type.Integer({
      description: 'Views in a stream; without a stream 1, or 2 if `codec` has a multiview tool.',
      minimum: 1,
      maximum: 16,
    }),
  ),
  depth: Type.Optional(
    Type.Boolean({
      description: 'Whether each view may have a depth layer; without a stream, only if a tool of `codec` reads depth.',
    }),
  ),
  tools: Type.Optional(
    Type.Array(choice('A tool that takes memories of its own.', TOOL_NAMES), {
      description: 'The multiview tools that the design has; without a stream, those that `codec` switches on.',
    }),
  ),
  tiles: Type.Optional(
    Type.Boolean({ description: 'Whether a picture may have tile columns; true without a stream.' }),
  ),
  integral: Type.Optional(integralLimitsSchema),
  synthesis: Type.Optional(synthesisLimitsSchema),
});

const unitsSchema = section('How much each unit does in a cycle.', {
  entropy: section('The entropy decoder, or coder.', {
    binsPerCycle: rate('Context-coded bins a cycle.', 1),
    bypassBinsPerCycle: rate('Bypass bins a cycle.', 2),
  }),
  motion: section('Motion derivation.', { candidatesPerCycle: rate('Merge or predictor candidates a cycle.', 1) }),
  fetch: section('Reference fetch.', { linesPerCycle: rate('Cache lines, or bursts without a cache, a cycle.', 1) }),
  inter: sampleUnit('Interpolation and weighting.', 'outputs of the first filter, for each list', 8),
  synthesis: sampleUnit('The warp of view synthesis.', 'warped samples', 4),
  illumination: section('Illumination correction.', {
    samplesPerCycle: rate('Samples of a block or its border a cycle; a filter counts each once for each product.', 8),
    dividerLatency: Type.Integer({
      description: 'Cycles that a division takes.',
      minimum: 1,
      maximum: 256,
      default: 8,
    }),
  }),
  residual: sampleUnit('Scaling and inverse transform.', 'outputs of each of the two passes', 8),
  intra: sampleUnit('Intra prediction.', 'neighbours and predicted samples', 8),
  reconstruct: sampleUnit('Reconstruction.', 'sums', 8),
  deblock: sampleUnit('Deblocking.', 'each sample once, and again for each edge filter that reads it', 8),
  sao: sampleUnit('Sample adaptive offset.', 'each sample once, and twice under an edge offset', 8),
  write: sampleUnit('Picture writing.', 'samples sent to DRAM', 8),
  sourceFetch: sampleUnit("An encoder's fetching.", 'of the source and the search windows', 32),
  integerSearch: sampleUnit(
    "An encoder's whole-sample search.",
    'absolute differences, and samples averaged for the coarse search',
    512,
  ),
  fractionalSearch: sampleUnit(
    "An encoder's fractional search.",
    'half samples filtered, and differences that enter an SATD',
    128,
  ),
  intraSearch: sampleUnit("An encoder's ranking of intra modes.", 'differences that enter an SATD', 64),
  transform: sampleUnit("An encoder's forward transform and quantizer.", 'outputs of each of the two passes', 64),
  modeDecision: section("An encoder's mode decision.", {
    samplesPerCycle: rate('Samples a cycle: differences that enter the SATD of an inter candidate.', 64),
    levelsPerCycle: rate('Levels, blocks and units a cycle whose bits are estimated.', 4),
  }),
  saoDecision: sampleUnit("An encoder's choice of SAO parameters.", 'each is counted in all its classes at once', 4),
  recompose: sampleUnit(
    'Recomposition of integral images.',
    'interpolated samples, and outputs of each smoothing pass',
    4,
  ),
  adder: sampleUnit("The adder of an integral image's residual.", 'sums, of which its buffers allow 8', 8),
});

const dramBusSchema = section('How the accelerator reaches its DRAM.', {
  widthBits: choice('The width of the data bus.', [16, 32, 64, 128], 64),
  layout: choice(
    'How a picture lies in DRAM: a burst is a small rectangle, or part of a row.',
    ['tiled', 'raster'],
    'tiled',
  ),
  bankMapping: choice(
    'How an address picks its bank.',
    ['row-bank-column', 'bank-row-column', 'xor'],
    'row-bank-column',
  ),
  otherMastersShare: Type.Number({
    description: "The share of the bus's time that other masters hold.",
    minimum: 0,
    maximum: 0.9,
    default: 0,
  }),
  latencyCycles: Type.Integer({
    description: 'Accelerator clocks that the interconnect and the controller add to each access.',
    minimum: 0,
    maximum: 10_000,
    default: 24,
  }),
});

const memoryKeys = {
  place: Type.Optional(
    choice('Where it lies; `auto` if not given, but `dram` for mvMemory.', ['auto', 'bram', 'uram', 'lutram', 'dram']),
  ),
  ports: Type.Optional(choice('Its ports; `simple-dual` if not given.', ['single', 'simple-dual', 'true-dual'])),
  depth: Type.Optional(Type.Integer({ description: 'Words, in place of its formula.', minimum: 0, maximum: 2 ** 30 })),
  stuckBit: Type.Optional(Type.Integer({ description: 'A data bit that reads as 1 in every word.', minimum: 0 })),
};

const eachMemory = section(
  'Choices for any memory, by its name in the report.',
  Object.fromEntries(
    MEMORY_NAMES.map((name) => [name, Type.Optional(group(`Holds ${MEMORY_TABLE[name].holds}.`, memoryKeys))]),
  ),
);

const memoriesSchema: typeof eachMemory = { ...eachMemory, 'x-each': 'Any memory that docs/memories.md lists.' };

export const hardwareSchema = section('The accelerator.', {
  role: choice('What the accelerator does.', ['decoder', 'encoder'], 'decoder'),
  encoder: section("The encoder's role alone. The search itself is set in `codec`, since it changes the stream.", {
    windowReuse: choice(
      "What a search window keeps: nothing, what the next CTU in the row shares, or a stripe of the picture's width.",
      WINDOW_REUSES,
      'row',
    ),
    ctusInFlight: Type.Integer({
      description:
        'CTUs between the start of fetching and the end of mode decision. With 1, the searches do not overlap it.',
      minimum: 1,
      maximum: 8,
      default: 3,
    }),
  }),
  cores: choice(
    'With several views: one core that takes them in turn, or a whole core for each.',
    ['shared', 'per-view'],
    'shared',
  ),
  clockMHz: Type.Number({
    description: 'The clock of every unit.',
    minimum: 0.1,
    maximum: HIGHEST_CLOCK_MHZ,
    default: 200,
  }),
  targetFps: Type.Optional(
    Type.Union([Type.Number({ minimum: 0.01, maximum: 1e6 }), Type.Literal('stream')], {
      description: "A frame rate to judge the design against, or `stream` for the stream's own.",
    }),
  ),
  device: nameOrFile('The FPGA: a name from configs/devices, or a file like those.', 'zu7ev'),
  dram: nameOrFile('The DRAM part: a name from configs/dram, or a file like those.', 'ddr4-2400'),
  dramBus: dramBusSchema,
  limits: limitsSchema,
  referenceCache: section('The cache of reference samples. A line is one DRAM burst.', {
    sizeKiB: Type.Number({ description: 'Its size; 0 for none.', minimum: 0, maximum: 16_384, default: 16 }),
    ways: Type.Integer({ description: 'Lines in each set.', minimum: 1, maximum: 64, default: 4 }),
  }),
  integralPath: choice(
    'Whether an integral image is recomposed as its residual is decoded, or before that and through DRAM.',
    ['on-the-fly', 'dram'],
    'on-the-fly',
  ),
  units: unitsSchema,
  memories: memoriesSchema,
});

export type HardwareConfig = Static<typeof hardwareSchema>;
