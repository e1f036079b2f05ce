import { deflateSync } from 'node:zlib';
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
  await expect(read([encoding(element('5034', element('4254', '01')))])).rejects.toThrow(
    /compressed a second time.*ffmpeg -i/,
  );
  await expect(read([encoding(element('5035'))])).rejects.toThrow('the video is encrypted');
});

it('inflates frames', async () => {
  const frame = deflateSync(Buffer.from('00000003260111', 'hex')).toString('hex');
  const compressed = [record, encoding(element('5034'))];
  expect((await read(compressed, block('a3', '0000', frame))).hex).toEqual(['4401aa', '260111']);
  expect((await read(compressed, block('a3', '0000', frame.slice(0, -4)))).error.message).toContain('frame is damaged');
});

const unitOf = (bytes: number, fill: string) => '0201' + fill.repeat(bytes - 2);
const framed = (unit: string) => (unit.length / 2).toString(16).padStart(8, '0') + unit;

it.each([
  ['Xiph', '02', '02ff3107', [300, 3, 5]],
  ['fixed', '04', '02', [4, 4, 4]],
  ['EBML', '06', '0241305ed6', [300, 3, 5]],
])('reads %s lacing', async (_, flags, sizes, lengths) => {
  const units = lengths.map((length, index) => unitOf(length, `${index + 1}1`));
  const data = sizes + units.map(framed).join('');
  expect(await read([record], block('a3', '0000', data, flags))).toMatchObject({
    hex: ['4401aa', ...units],
    error: undefined,
  });
  expect((await read([record], block('a3', '0000', data.slice(0, 22), flags))).error.message).toContain(
    'block is damaged',
  );
});

const hevc = (...more: string[]) => track('02', 'V_MPEGH/ISO/HEVC', record, ...more);
const cluster = (unit: string, ...more: string[]) =>
  element('1f43b675', element('e7', '00'), ...more, block('a3', '0000', framed(unit)));
const segment = (entries: string, ...parts: string[]) =>
  element('1a45dfa3') + element('18538067', element('1654ae6b', entries), ...parts);
const readHex = (text: string, options = {}) => readStream(scratchFile(Buffer.from(text, 'hex')), options);

it('skips unknown elements in a segment, a cluster and a track, but not one that outruns its parent', async () => {
  const unknown = element('4abc', 'c0ffee');
  const { hex, notices, error } = await readHex(segment(hevc(unknown), unknown, cluster('260111', unknown), unknown));
  expect({ hex, error }).toEqual({ hex: ['4401aa', '260111'] });
  expect(notices).toEqual(Array(3).fill(expect.stringMatching(/^skipped 7 bytes from byte \d+: .* unknown ID 4abc$/)));
  const outrunning = await readHex(segment(hevc(), cluster('260111', '4abc4010'), cluster('020122')));
  expect(outrunning.error.message).toBe('a Matroska element is damaged');
});

it('reads every segment, each by its own tracks, whether or not it states its size', async () => {
  const first = segment(hevc(), cluster('260111'));
  const unsized = first.replace(/18538067..../, '185380677fff');
  const last = segment(track('01', 'V_VP9') + hevc().replace('4401aa', '4401bb'), cluster('260122'));
  for (const head of [first, unsized]) {
    const { hex, notices, error } = await readHex(
      `${head}${segment(track('02', 'V_VP9'), cluster('ffffff'))}${last}deadbeef`,
    );
    expect({ hex, error }).toEqual({ hex: ['4401aa', '260111', '4a01', '4a01', '4401bb', '260122'] });
    expect(notices.map((notice) => notice.replace(/byte \d+/, 'byte N'))).toEqual([
      'byte N: a further Matroska segment has no such HEVC track, and is skipped',
      'byte N: a further Matroska segment is read after the one before',
      'only track 0 (track number 2 of the file) is read, and not the VP9 video (track number 1 of the file)',
      'skipped 4 bytes from byte N, which lie outside any Matroska segment',
    ]);
  }
});

it('says so when a further segment has another rate', async () => {
  const at = (step: string) => segment(hevc(), cluster('260111', block('a3', step, framed('020122'))));
  expect((await readHex(at('0028') + at('0014'))).notices).toEqual([
    expect.stringMatching(/at its 25.000 frames\/s and not at 50.000$/),
  ]);
});

it('reads the chosen track', async () => {
  const file = segment(
    track('01', 'V_MPEGH/ISO/HEVC', record) + hevc(),
    cluster('260111', element('a3', '81000000', framed('260199'))),
  );
  expect(await readHex(file)).toMatchObject({
    hex: ['4401aa', '260199'],
    notices: [expect.stringContaining('track 1 (')],
  });
  expect(await readHex(file, { track: 1 })).toMatchObject({ hex: ['4401aa', '260111'], notices: [] });
});

it.each([
  [element('e0', element('54cc', '02')), '', 'cropping'],
  [element('e0', element('7670')), '', 'rotation'],
  [element('e0', element('53c0', '01')), '', 'alpha'],
  [element('41e4', element('41e7', '68766345')), '', 'enhancement layer'],
  ['', element('1043a770', element('45b9', element('45dd', '01'))), 'ordered chapters'],
])('tells of what it does not apply: %#', async (inTrack, inSegment, words) => {
  expect((await readHex(segment(hevc(inTrack), inSegment, cluster('260111')))).notices).toEqual([
    expect.stringContaining(words),
  ]);
});

it('goes on at the next cluster after damage, if asked to', async () => {
  const file = segment(hevc(), cluster('260111'), cluster('020122').replace('1f43b675', '1f43b600'), cluster('020133'));
  expect(await readHex(file)).toMatchObject({
    hex: ['4401aa', '260111'],
    error: { message: 'a Matroska element is damaged' },
  });
  expect(await readHex(file, { keepGoing: true })).toMatchObject({ hex: ['4401aa', '260111', '020133'], damage: [{}] });
});
