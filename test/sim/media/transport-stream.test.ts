import { expect, it } from 'vitest';
import { clipUnits, decodeClip, pictureStarts } from '../../support/clips.js';
import { nullPacket, programMap, videoPackets } from '../../support/transport.js';

/** Nine intra pictures, each in a PES packet of several transport packets. */
async function video(pid: number, qp = 10) {
  const units = await clipUnits({ 'input.frames': 9, 'codec.gop': 'intra', 'codec.qp': qp });
  const ends = pictureStarts(units).map((start) => start + 2);
  const packets = videoPackets(
    pid,
    ends.map((end, index) => units.slice(ends[index - 1] ?? 0, end)),
  );
  const starts = packets.flatMap((packet, index) => (packet[1] & 0x40 ? [index] : []));
  return { packets, starts, pictures: (await decodeClip(units)).pictures };
}

const decodePackets = (packets: Buffer[], options = {}) => decodeClip(Buffer.concat(packets), options);
const flagged = (packet: Buffer) => Buffer.from(packet).fill(packet[1] | 0x80, 1, 2);

it.each([
  ['zeros', Buffer.alloc(1000)],
  ['text', Buffer.from('HTTP/1.1 200 OK\r\nContent-Type: GGGG\r\n\r\n'.repeat(5000))],
])('finds the packets behind %s', async (_, head) => {
  const { packets, pictures } = await video(256);
  const notices = [`skipped ${head.length} bytes before the first transport packet`];
  expect(await decodePackets([head, ...packets])).toMatchObject({ pictures, notices });
});

it('is not misled by time stamps that look like sync bytes', async () => {
  const { packets, pictures } = await video(256);
  const stamped = packets.flatMap((packet) => [Buffer.from('47001010', 'hex'), packet]);
  expect(await decodePackets(stamped)).toMatchObject({ pictures, notices: [] });
});

it('tells of a picture that the capture starts inside', async () => {
  const { packets, pictures } = await video(256);
  expect(await decodePackets(packets.slice(1))).toMatchObject({
    pictures: pictures.slice(1),
    notices: [expect.stringContaining('part of a picture')],
  });
});

it('passes over flagged packets that are not of the video, however many', async () => {
  const { packets, pictures } = await video(256);
  const decoded = await decodePackets([nullPacket(true), ...packets.flatMap((packet) => [packet, nullPacket(true)])]);
  expect(decoded).toMatchObject({ pictures, notices: [expect.stringContaining('marked as received with errors')] });
});

it.each<[string, (packets: Buffer[], at: number) => Buffer[], string]>([
  ['a flagged video packet', (packets, at) => packets.with(at, flagged(packets[at])), 'marked as received with errors'],
  ['a lost packet', (packets, at) => packets.toSpliced(at, 1), 'packets are missing'],
  ['lost bytes', (packets, at) => packets.with(at, packets[at].subarray(60)), 'no sync byte'],
])('stops at %s, or goes on at the next picture', async (_, damage, cause) => {
  const { packets, starts, pictures } = await video(256);
  const damaged = damage(packets, starts[4] + 1);
  await expect(decodePackets(damaged)).rejects.toThrow(new RegExp(`${cause}.*4 whole pictures.*--keep-going`));
  expect(await decodePackets(damaged, { keepGoing: true })).toMatchObject({
    pictures: pictures.toSpliced(4, 1),
    notices: [expect.stringContaining(cause)],
  });
});

it('tells of whole pictures that are missing, and calls it damage if a flagged packet may have held them', async () => {
  const { packets, starts, pictures } = await video(256);
  const without = (...stead: Buffer[]) => decodePackets(packets.toSpliced(starts[4], starts[5] - starts[4], ...stead));
  expect(await without()).toMatchObject({
    pictures: pictures.toSpliced(4, 1),
    notices: [expect.stringContaining('counter jumps')],
  });
  await expect(without(nullPacket(true))).rejects.toThrow('video packets are missing');
});

it('names the other programs, and reads the chosen one', async () => {
  const [high, low] = [await video(600), await video(300, 30)];
  const packets = [...programMap(1, 600), ...programMap(2, 300), ...high.packets, ...low.packets];
  expect(await decodePackets(packets)).toMatchObject({
    pictures: low.pictures,
    notices: [
      'only track 0 (program 2, PID 300) is read, and not track 1 (program 1, PID 600); --track N reads another',
    ],
  });
  expect(await decodePackets(packets, { track: 1 })).toMatchObject({ pictures: high.pictures, notices: [] });
});

it('finds a video that starts after the first 16 MiB', async () => {
  const [first, late] = [await video(600), await video(300, 30)];
  const gap = Array<Buffer>(90_000).fill(nullPacket());
  const packets = [
    ...first.packets.slice(0, first.starts[8]),
    ...gap,
    ...first.packets.slice(first.starts[8]),
    ...late.packets,
  ];
  expect(await decodePackets(packets)).toMatchObject({
    pictures: first.pictures,
    notices: [expect.stringContaining('a further video (PID 300)')],
  });
  expect((await decodePackets(packets, { track: 1 })).pictures).toEqual(late.pictures);
  expect((await decodePackets([...gap, ...late.packets])).pictures).toEqual(late.pictures);
});
