import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { hevcsim } from '../../../support/cli.js';
import { projectRoot, slowIt } from '../../../support/needs.js';
import { scratchFolder } from '../../../support/scratch.js';
import { SAMPLE, studyFolder } from './support.js';

const toldOn = (stderr: string) => [...stderr.matchAll(/^hevcsim: (.*)/gm)].map(([, line]) => line).sort();

slowIt(
  'gives a point the notices of run, and lists all that it tells: afresh, from the cache and after a merge',
  () => {
    const input = { views: [{ texture: '<i>odd.y4m' }], frames: 2 };
    const widths = 'hardware.units.write.samplesPerCycle';
    const config = { input, codec: { arp: 'temporal' }, hardware: { cores: 'per-view' } };
    const folder = studyFolder({ ...config, sweep: { [widths]: [8, 256] } });
    const { cwd } = folder;
    writeFileSync(join(cwd, '<i>odd.y4m'), `YUV4MPEG2 W17 H16 F25:1 Cmono\nFRAME\n${'x'.repeat(17 * 16)}`);
    const run = hevcsim(['run', 'study.yaml', '--json', '--html', 'run.html', '--set', `${widths}=256`], { cwd });
    const { notices } = JSON.parse(run.stdout);
    // The odd width and the missing frame come from the encode, a capped width from the design, and two keys are idle.
    expect(notices.length).toBeGreaterThanOrEqual(5);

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
  },
);

slowIt(
  'tells what only the functional pass finds, in the order of run, and the rest for a point that cannot run',
  () => {
    const folder = studyFolder({
      input: SAMPLE,
      codec: { qp: 20 },
      sweep: { 'hardware.memories.intraLine.depth': [null, 20] },
    });
    const { cwd } = folder;
    const whole = readFileSync(join(cwd, 'in.hevc'), 'latin1');
    const withStrayBytes = whole.replace(/\0\0\x01[&(][^]*?(?=\0\0\0?\x01)/, '$&stray!!'); // eslint-disable-line no-control-regex
    writeFileSync(join(cwd, 'in.hevc'), withStrayBytes, 'latin1');
    const { notices } = JSON.parse(hevcsim(['run', 'study.yaml', '--json'], { cwd }).stdout);
    expect(notices).toEqual([expect.stringContaining('codec.qp'), expect.stringContaining('in.hevc: ')]);
    expect(toldOn(folder.sweep('-o', 'out').stderr)).toEqual(notices.toSorted());
    expect(folder.results('out').points).toMatchObject([
      { status: 'ok', notices },
      { status: 'cannot-run', notices: expect.arrayContaining([notices[0]]) },
    ]);
  },
);

it('merges results that list no notices', () => {
  const merged = scratchFolder();
  hevcsim(['merge', join(projectRoot, 'test/fixtures/v1/sweep'), '-o', merged]);
  expect(JSON.parse(readFileSync(join(merged, 'results.json'), 'utf8')).notices).toEqual([]);
});

it('says that a swept key has no effect, and recommends none of its equal rows, after a merge too', () => {
  const idle = { 'codec.qp': [22, 37], 'hardware.units.integerSearch.samplesPerCycle': [8, 16] };
  const folder = studyFolder({ input: { ...SAMPLE, frames: 1 }, sweep: idle });
  const { cwd } = folder;
  expect(folder.sweep('-o', 'part', '--shard', '1/1', '--stream', 'x', '--stream', 'in.hevc').stderr).toMatch(
    /--stream x has no effect[^]*codec.qp \(study.yaml, line 5\) has no effect: .* already coded\n4 points[^]*role is decoder/,
  );
  const { stdout, stderr } = hevcsim(['merge', 'part', '-o', 'out'], { cwd });
  const { recommendation, points, notices } = folder.results('out');
  expect(stdout).toMatch(/Recommended +none\nWhy +There is nothing to choose: codec.qp and /);
  expect([recommendation.points, points.some(({ recommended }) => recommended)]).toEqual([[], false]);
  expect([toldOn(stderr), points[3].notices]).toEqual([notices.toSorted(), notices]);

  // The cache that the merge filled must not bring back the old flags and lines.
  writeFileSync(join(cwd, 'study.yaml'), `# A new line\n${folder.read('study.yaml')}`);
  expect(folder.sweep('-o', 'out').stderr).toContain(': 0 to run');
  expect(folder.results('out').notices).toEqual([
    expect.stringContaining('codec.qp (study.yaml, line 6)'),
    expect.stringContaining('role is decoder'),
  ]);
});
