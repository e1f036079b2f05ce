import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { hevcsim } from '../../../support/cli.js';
import { projectRoot } from '../../../support/needs.js';
import { scratchFolder } from '../../../support/scratch.js';
import { SAMPLE, studyFolder } from './support.js';

const toldOn = (stderr: string) => [...stderr.matchAll(/^hevcsim: (.*)/gm)].map(([, line]) => line).sort();

it('gives a point the notices of run, and lists all that it tells: afresh, from the cache and after a merge', () => {
  const input = { views: [{ texture: '<i>odd.y4m' }], frames: 2 };
  const widths = 'hardware.units.write.samplesPerCycle';
  const folder = studyFolder({ input, sweep: { [widths]: [8, 256] } });
  const { cwd } = folder;
  writeFileSync(join(cwd, '<i>odd.y4m'), `YUV4MPEG2 W17 H16 F25:1 Cmono\nFRAME\n${'x'.repeat(17 * 16)}`);
  writeFileSync(join(cwd, 'point.yaml'), JSON.stringify({ input }));
  const run = hevcsim(['run', 'point.yaml', '--json', '--html', 'run.html', '--set', `${widths}=256`], { cwd });
  const { notices } = JSON.parse(run.stdout);
  // The odd width and the missing frame come from the encode, and a capped width from the design.
  expect(notices.length).toBeGreaterThanOrEqual(3);

  const commands = [
    () => folder.sweep('-o', 'out'),
    () => folder.sweep('-o', 'out'),
    () => {
      for (const part of [1, 2]) folder.sweep('-o', `part-${part}`, '--shard', `${part}/2`, '--cache', 'out/cache');
      return hevcsim(['merge', 'part-2', 'part-1', '-o', 'out'], { cwd });
    },
  ];
  for (const command of commands) {
    expect(toldOn(command().stderr)).toEqual(notices.toSorted());
    expect(folder.results('out')).toMatchObject({ notices, points: [{}, { notices }] });
  }
  for (const page of ['run.html', 'out/report.html'])
    expect(folder.read(page)).toMatch(/<h2>Notices<\/h2>.*<li>[^<]*&#60;i&#62;odd.y4m/);
});

it('tells what the stream makes run tell, for a point that cannot run too', () => {
  const folder = studyFolder({ input: SAMPLE, sweep: { 'hardware.memories.intraLine.depth': [null, 20] } });
  const { cwd } = folder;
  // A capture that starts between random-access points.
  const whole = readFileSync(join(cwd, 'in.hevc'));
  writeFileSync(join(cwd, 'in.hevc'), Buffer.concat([whole.subarray(whole.length >> 1), whole]));
  const { notices } = JSON.parse(
    hevcsim(['run', '--stream', 'in.hevc', '--set', 'input.frames=3', '--json'], { cwd }).stdout,
  );
  expect(notices).not.toEqual([]);
  expect(toldOn(folder.sweep('-o', 'out').stderr)).toEqual(notices.toSorted());
  expect(folder.results('out').points).toMatchObject([
    { status: 'ok', notices },
    { status: 'cannot-run', notices },
  ]);
});

it('merges results that list no notices', () => {
  const merged = scratchFolder();
  hevcsim(['merge', join(projectRoot, 'test/fixtures/v1/sweep'), '-o', merged]);
  expect(JSON.parse(readFileSync(join(merged, 'results.json'), 'utf8')).notices).toEqual([]);
});
