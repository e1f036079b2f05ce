import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, it } from 'vitest';
import { StreamError } from '../../codec/syntax/stream-error.js';
import { decode } from '../../sim/library/decode.js';
import { UserError } from '../../sim/user-error.js';
import { ffmpeg, readPictures, readStream } from '../sim/media/support.js';
import { clipUnits } from '../support/clips.js';
import { box, codedItem, gridItem, heifFile, words } from '../support/iso-boxes.js';
import { describeNeeding } from '../support/needs.js';
import { pngChunk, whitePng } from '../support/png.js';
import { scratchFolder } from '../support/scratch.js';
import { fuzz, FUZZ_TIMEOUT_MS } from './fuzz.js';
import { BYTE_MUTATIONS, CONTAINER_MUTATIONS, type Mutation, NUMBERS, replaceWord } from './mutations.js';

const readFootage = (texture: string) => readPictures({ views: [{ texture }] });

describe('mutations of footage end in a result or a clean error', { timeout: FUZZ_TIMEOUT_MS }, () => {
  it('Y4M', () => {
    const y4m = (tags: string, frameBytes: number) =>
      Buffer.from(`YUV4MPEG2 W8 H6 F30:1 ${tags}\n${`FRAME\n${'\x02'.repeat(frameBytes)}`.repeat(2)}`);
    return fuzz({
      samples: [y4m('Ip A1:1 C420jpeg', 72), y4m('C420p10 XCOLORRANGE=FULL', 144), y4m('Cmono', 48)],
      mutations: [...BYTE_MUTATIONS, replaceWord([...NUMBERS, 'FRAME', 'C444', 'W', '\n'])],
      read: readFootage,
    });
  });

  it('PNG', () => {
    const chunks = [pngChunk('acTL', words(2, 0)), pngChunk('tRNS', Buffer.alloc(6))];
    const samples = [whitePng({ chunks }), whitePng({ isInterlaced: true }), whitePng({ colourType: 4, depth: 16 })];
    // Whatever follows the last chunk is passed over, and any other change breaks a CRC.
    const addTrailer: Mutation = (bytes) => Buffer.concat([bytes, Buffer.alloc(3)]);
    return fuzz({ samples, mutations: [...CONTAINER_MUTATIONS, addTrailer], read: readFootage });
  });
});

/** The commands word a StreamError for the user, by its byte offset. */
async function readContainer(path: string) {
  for (const keepGoing of [true, false]) {
    const { error } = await readStream(path, { keepGoing });
    if (error && !(error instanceof StreamError && Number(error.byteOffset) >= 0)) throw error;
    if (error && !keepGoing) throw new UserError(error.message);
  }
}

describe('mutations of a HEIF file end in a result or a clean error', { timeout: FUZZ_TIMEOUT_MS }, () => {
  it('in decode', async () => {
    // Little but the container's own bytes.
    const tile = await clipUnits({
      'input.scene': { width: 16, height: 16 },
      'input.frames': 1,
      'codec.qp': 51,
      'codec.hash': 'none',
    });
    const properties = [
      box('ispe', words(0, 16, 16)),
      box('clap', words(9, 1, 9, 1, 0, 1, 0, 1)),
      box('colr', Buffer.from('nclx'), Buffer.alloc(7)),
    ];
    const derived = {
      type: 'iden',
      data: Buffer.alloc(2),
      properties: [box('irot', Uint8Array.of(1))],
      references: { dimg: [2] },
    };
    const alpha = { ...codedItem(tile, box('auxC', words(0, 0))), references: { auxl: [1] } };
    const images = [
      [derived, codedItem(tile, ...properties), alpha],
      [gridItem(2, 1, 29, 15, [2, 3]), codedItem(tile), codedItem(tile)],
    ];
    return fuzz({
      samples: images.flatMap((items) => [heifFile(items), heifFile(items, true)]),
      mutations: CONTAINER_MUTATIONS,
      share: 3,
      read: (stream) => decode({ stream, onPicture() {} }),
    });
  });
});

const CONTAINERS = {
  MP4: [
    '-tag:v hvc1 -movflags faststart -f mp4',
    '-f mov',
    '-tag:v hev1 -movflags frag_keyframe+empty_moov -f mp4',
    '-movflags frag_keyframe+omit_tfhd_offset -f mp4',
    '-movflags cmaf+frag_every_frame -f mp4',
  ],
  Matroska: ['-f matroska', '-live 1 -cluster_time_limit 100 -f matroska'],
  'MPEG-TS': ['-f mpegts', '-mpegts_m2ts_mode 1 -f mpegts', '-map 0:a -map 0:v -program st=0 -program st=1 -f mpegts'],
};

describeNeeding(['ffmpeg'], 'mutations of a container end in a result or a clean error', () => {
  it.each(Object.entries(CONTAINERS))('%s', { timeout: FUZZ_TIMEOUT_MS }, (_, forms) => {
    const [master, out] = ['master.mp4', 'out'].map((name) => join(scratchFolder(), name));
    // Little but the container's own bytes.
    const sources = '-f lavfi -i color=s=64x64:d=0.3 -f lavfi -i anullsrc=d=0.1';
    ffmpeg([...`${sources} -c:v libx265 -x265-params keyint=4:info=0`.split(' '), master]);
    const samples = forms.map((form) => {
      ffmpeg(['-i', master, ...`-c copy -fflags +bitexact ${form}`.split(' '), out]);
      return readFileSync(out);
    });
    samples.push(Buffer.concat([samples[0], samples[0]]));
    return fuzz({ samples, mutations: CONTAINER_MUTATIONS, share: 2, read: readContainer });
  });
});
