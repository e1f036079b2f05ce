import { readdirSync, readFileSync } from 'node:fs';
import { describe, it } from 'vitest';
import { joinAnnexB } from '../../codec/syntax/annex-b.js';
import { CommandStream } from '../../sim/decoding/command-stream.js';
import { decodeStream } from '../../sim/decoding/decode-stream.js';
import { openStream } from '../../sim/media/stream-parts.js';
import { slowIt } from '../support/needs.js';
import { randomStream } from '../support/random-stream.js';
import { runConfig, sceneStream } from '../support/run.js';
import { scratchFolder } from '../support/scratch.js';
import { fuzz, FUZZ_TIMEOUT_MS, storedPath } from './fuzz.js';
import { STREAM_MUTATIONS as mutations } from './mutations.js';

async function decode(path: string) {
  const source = await openStream(path);
  try {
    await decodeStream(new CommandStream(source), { onOutput() {}, onHashChecked() {} });
  } finally {
    source.close();
  }
}

/** Whatever a damaged stream decodes to, the model must agree with the golden decoder. */
async function run(path: string, keepGoing = false) {
  const { bitExact, mismatch } = await runConfig({ 'input.stream': path, 'input.keepGoing': keepGoing });
  if (!bitExact) throw new Error(`the model differs: ${JSON.stringify(mismatch)}`);
}

function standardStreams() {
  const sps = { pic_width_in_luma_samples: 64, pic_height_in_luma_samples: 64 };
  return Array.from({ length: 12 }, (_, seed) => Buffer.from(joinAnnexB(randomStream(seed, { sps }).nalUnits)));
}

async function multiviewStreams() {
  const settings = { 'input.scene': { width: 64, height: 64, views: 3 }, 'input.frames': 3 };
  return [readFileSync(await sceneStream(scratchFolder(), 'views.hevc', settings))];
}

const KINDS: [string, () => Buffer[] | Promise<Buffer[]>][] = [
  ['HEVC', standardStreams],
  ['MV-HEVC', multiviewStreams],
  ...readdirSync(storedPath('streams')).map((name): [string, () => Buffer[]] => [
    name,
    () => [readFileSync(storedPath('streams', name))],
  ]),
];

describe.each(KINDS)('mutations of %s end in a result or a clean error', { timeout: FUZZ_TIMEOUT_MS }, (_, samples) => {
  it('in decode', async () => fuzz({ samples: await samples(), mutations, read: decode }));
  it('in run', async () => fuzz({ samples: await samples(), mutations, share: 0.2, read: run }));
  slowIt('in a run that keeps going', async () => {
    // Twice over, so that there is a random-access point to go on at.
    const twice = (await samples()).map((sample) => Buffer.concat([sample, sample]));
    return fuzz({ samples: twice, mutations, share: 0.2, read: (path) => run(path, true) });
  });
});
