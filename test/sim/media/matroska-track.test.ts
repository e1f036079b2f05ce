import { expect, it } from 'vitest';
import { readStream, scratchFile } from './support.js';

/** An element in hexadecimal, with a size of two bytes. */
const element = (id: string, ...parts: string[]) => {
  const body = parts.join('');
  return id + (0x4000 + body.length / 2).toString(16) + body;
};
const track = (number: string, codec: string, ...more: string[]) =>
  element('ae', element('d7', number), element('83', '01'), element('86', Buffer.from(codec).toString('hex')), ...more);
const record = element('63a2', '01'.repeat(21), '030122000100034401aa');
const encoding = (content: string) => element('6d80', element('6240', content));
const block = (id: string, milliseconds: string, data: string, flags = '00') =>
  element(id, '82', milliseconds, flags, data);

function read(trackParts: string[], ...blocks: string[]) {
  const tracks = element('1654ae6b', track('01', 'V_VP9'), track('02', 'V_MPEGH/ISO/HEVC', ...trackParts));
  const cluster = element('1f43b675', element('e7', '00'), element('a3', '81000000ffff'), ...blocks);
  const file = Buffer.from(element('1a45dfa3') + element('18538067', tracks, cluster), 'hex');
  return readStream(scratchFile(file)).then((stream) => ({ ...stream, file }));
}

it('reads simple and grouped blocks of the HEVC track, and knows where each unit lies', async () => {
  const blocks = [block('a3', '0000', '00000003260111'), element('a0', block('a1', '0028', '00000003020122'))];
  const { hex, units, error, frameRate, file } = await read([record], ...blocks);
  expect({ hex, error }).toEqual({ hex: ['4401aa', '260111', '020122'] });
  expect(units.map(({ byteOffset }) => byteOffset)).toEqual(hex.map((unit) => file.indexOf(unit, 0, 'hex')));
  expect(frameRate).toEqual({ numerator: 25, denominator: 1 });
});

it('takes the stated duration of a picture only where the time stamps bear it out', async () => {
  const rateWith = async (nanoseconds: number) => {
    const duration = element('23e383', nanoseconds.toString(16).padStart(8, '0'));
    return (await read([duration], block('a3', '0000', '00'), block('a3', '0021', '00'))).frameRate;
  };
  expect(await rateWith(33_366_667)).toEqual({ numerator: 30000, denominator: 1001 });
  expect(await rateWith(1_000_000)).toEqual({ numerator: 30303, denominator: 1000 });
});

it('puts stripped bytes back, and reads start codes where there is no record', async () => {
  const stripping = encoding(element('5034', element('4254', '03'), element('4255', '0000')));
  expect((await read([record, stripping], block('a3', '0000', '0003260111'))).hex).toEqual(['4401aa', '260111']);
  expect((await read([], block('a3', '0000', '0000014401aa000001260111'))).hex).toEqual(['4401aa', '260111']);
});

it('names what it does not read', async () => {
  await expect(read([encoding(element('5034'))])).rejects.toThrow('compressed a second time');
  await expect(read([encoding(element('5035'))])).rejects.toThrow('the video is encrypted');
  expect((await read([record], block('a3', '0000', '0100', '04'))).error.message).toContain('laces several pictures');
});
