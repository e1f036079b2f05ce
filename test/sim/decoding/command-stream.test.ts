import { describe, expect, it } from 'vitest';
import { NalType } from '../../../codec/syntax/nal-unit.js';
import { StreamError } from '../../../codec/syntax/stream-error.js';
import { KEEP_GOING_ADVICE } from '../../../sim/decoding/bad-stream-error.js';
import { CommandStream } from '../../../sim/decoding/command-stream.js';
import { blankDonor, buffering, ScriptedStream } from '../../support/scripted-stream.js';

const { TRAIL_N, TRAIL_R, IDR_N_LP } = NalType;
const UNITS = new ScriptedStream(blankDonor())
  .sets(buffering(4, 2))
  .picture(IDR_N_LP, 0)
  .picture(TRAIL_R, 4, { uses: [0] })
  .picture(TRAIL_R, 2, { uses: [0, 4] })
  .picture(TRAIL_N, 1, { uses: [0, 2, 4] })
  .picture(TRAIL_N, 3, { uses: [2, 4] })
  .run(5, 6).nalUnits;

/** Plays units that lie 100 bytes apart to a decoder that fails at one POC. An error among them is the container's. */
async function play(units: (Uint8Array | StreamError)[], failingPoc?: number) {
  const commands = new CommandStream({
    name: 'clip',
    sizeBytes: 100 * units.length,
    async *nalUnits() {
      for (const [i, bytes] of units.entries()) {
        if (bytes instanceof StreamError) throw bytes;
        yield { bytes, byteOffset: 100 * i };
      }
    },
  });
  const slots: number[] = [];
  const pocs: number[] = [];
  try {
    for await (const command of commands) {
      if (command.kind === 'output') pocs.push(slots[command.output.slot]);
      else
        commands.decoded(() => {
          slots[command.picture.slot] = command.picture.poc;
          if (command.picture.poc === failingPoc) throw new StreamError('bad bins');
        });
    }
    return { pocs };
  } catch (error) {
    return { pocs, message: (error as Error).message.replace(KEEP_GOING_ADVICE, '') };
  }
}

describe('CommandStream', () => {
  it('plays a sound stream to its end', async () => {
    expect(await play(UNITS)).toEqual({ pocs: [0, 1, 2, 3, 4, 5, 6] });
  });

  it.each([
    [0, [], 'clip: byte 300: bad bins'],
    [1, [0, 2, 4], 'clip: byte 600: bad bins; 3 whole pictures came before it'],
    [3, [0, 1, 2, 4], 'clip: byte 700: bad bins; 4 whole pictures came before it'],
    [6, [0, 1, 2, 3, 4, 5], 'clip: byte 900: bad bins; 6 whole pictures came before it'],
  ])('outputs what was whole before damage in the slice data of POC %i', async (poc, pocs, message) => {
    expect(await play(UNITS, poc)).toEqual({ pocs, message });
  });

  it('does so before a damaged header', async () => {
    expect(await play(UNITS.with(6, UNITS[6].subarray(0, 3)))).toEqual({
      pocs: [0, 2, 4],
      message: 'clip: byte 600: slice segment header: it is cut short; 3 whole pictures came before it',
    });
  });

  it('does so before damage to the container', async () => {
    expect(await play([...UNITS.slice(0, 4), new StreamError('lost packet', 444)])).toEqual({
      pocs: [0],
      message: 'clip: byte 444: lost packet; 1 whole picture came before it',
    });
  });

  it('sees that a stream ends inside a parameter set', async () => {
    const { pocs, message } = await play([...UNITS, UNITS[1].subarray(0, 12)]);
    expect(pocs).toHaveLength(7);
    expect(message).toMatch('clip: byte 1000: SPS: it is cut short');
  });

  it('refuses a stream with no picture to decode', async () => {
    expect((await play(UNITS.toSpliced(3, 1))).message).toMatch(
      /^clip: it holds no HEVC picture that can be decoded: .*uses intra refresh and was joined after its start$/,
    );
    expect((await play(UNITS.slice(4))).message).toMatch(
      /no IDR, CRA or BLA picture to start from, and it is cut from between two/,
    );
    expect((await play(UNITS.slice(3))).message).toMatch(
      /no whole random-access picture comes after its parameter sets/,
    );
    expect((await play(UNITS.slice(0, 3))).message).toBe('clip: it holds no HEVC picture that can be decoded');
  });
});
