import { Type, type Static } from '@sinclair/typebox';
import { MAX_DEPTH_OFFSET, MAX_DEPTH_SCALE } from '../../../codec/extension/headers/depth-section.js';
import { MAX_PICTURE_SIDE } from '../../../codec/syntax/level-limits.js';
import { lensletSchema } from './integral.js';
import { choice, group, pathKey, section } from './keys.js';

/** The keys of `input` that exclude each other. */
export const INPUT_KINDS = ['stream', 'views', 'lenslet', 'scene'];

const side = { minimum: 1, maximum: MAX_PICTURE_SIDE };

const viewSchema = group('One view.', {
  texture: pathKey('Its pictures: a Y4M file, raw 4:2:0 YUV, a PNG, or numbered PNGs such as frame-%04d.png.'),
  depth: Type.Optional(pathKey('Its depth maps, as luma or grey, in any of those forms. Raw ones are 8-bit 4:2:0.')),
  width: Type.Optional(Type.Integer({ description: 'Luma samples in a row. Only raw YUV needs it.', ...side })),
  height: Type.Optional(Type.Integer({ description: 'Luma rows. Only raw YUV needs it.', ...side })),
  bitDepth: Type.Optional(
    choice(
      'Bits a sample of raw YUV (8 if not given), or to convert a PNG to (10 for a 16-bit PNG if not given).',
      [8, 10],
    ),
  ),
});

const sceneSchema = group('A generated scene of moving objects, which needs no file.', {
  width: Type.Integer({ description: 'Luma samples in a row.', ...side, default: 416 }),
  height: Type.Integer({ description: 'Luma rows.', ...side, default: 240 }),
  bitDepth: choice('Bits a sample.', [8, 10], 8),
  views: Type.Integer({ description: 'Cameras in a row.', minimum: 1, maximum: 8, default: 1 }),
  mismatch: Type.Optional(
    Type.Number({
      description: 'How far the light of each object in the other views may be from that in the first, as a share.',
      minimum: 0,
      maximum: 1,
    }),
  ),
  depth: Type.Optional(
    Type.Boolean({ description: 'Whether each view has its true depth. If not given: when there are several.' }),
  ),
});

const disparitySchema = group(
  'Luma samples between adjacent views = scale * depth + offset. Nearer is further left in the right view.',
  {
    scale: Type.Number({ description: 'For each step of depth.', minimum: -MAX_DEPTH_SCALE, maximum: MAX_DEPTH_SCALE }),
    offset: Type.Number({
      description: 'At a depth of 0.',
      minimum: -MAX_DEPTH_OFFSET,
      maximum: MAX_DEPTH_OFFSET,
      default: 0,
    }),
  },
);

export const inputSchema = section('What to work on: one of stream, views, lenslet and scene.', {
  stream: Type.Optional(
    pathKey('An HEVC stream in an Annex B, MP4, MOV, Matroska, MPEG-TS or HEIF file; - is a pipe.'),
  ),
  track: Type.Optional(
    Type.Integer({
      description: "Which of the file's HEVC tracks, programs or images to read, from 0; the first if not given.",
      minimum: 0,
    }),
  ),
  keepGoing: Type.Optional(
    Type.Boolean({
      description: 'After damage to the stream, go on at the next random-access point; false if not given.',
    }),
  ),
  views: Type.Optional(
    Type.Array(viewSchema, {
      description: 'Footage to encode, left to right. One view is ordinary video.',
      minItems: 1,
    }),
  ),
  disparity: Type.Optional(disparitySchema),
  lenslet: Type.Optional(lensletSchema),
  scene: Type.Optional(sceneSchema),
  frames: Type.Optional(
    Type.Integer({
      description: 'How many pictures to take from the start. If not given: all of a file, and 9 of a scene.',
      minimum: 1,
    }),
  ),
});

export type InputConfig = Static<typeof inputSchema>;
export type ViewConfig = Static<typeof viewSchema>;
export type SceneConfig = Static<typeof sceneSchema>;

export function hasInput(input: InputConfig): boolean {
  return INPUT_KINDS.some((kind) => kind in input);
}
