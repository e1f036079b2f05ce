import { copyFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { loadConfig } from '../../../../sim/config/load-config.js';
import { sweepPage } from '../../../../sim/commands/sweep/results/page/sweep-page.js';
import { judge } from '../../../../sim/commands/sweep/results/judge.js';
import { rowOf } from '../../../../sim/commands/sweep/results/row.js';
import { readStudy } from '../../../../sim/commands/sweep/space/study.js';
import { clippedTexts, openInBrowser } from '../../../support/browser.js';
import { hevcsim } from '../../../support/cli.js';
import { describeNeeding } from '../../../support/needs.js';
import { scratchFolder } from '../../../support/scratch.js';
import { judged, SAMPLE, studyFolder, TINY_SCENE } from './support.js';

const column = (page, index: number) => page.locator(`#designs td:nth-child(${index + 1})`).allTextContents();

describeNeeding(['chromium'], 'the page of a sweep', () => {
  it("sorts and filters, keeps names as text, and gives a config that repeats a point's run", async () => {
    const name = '=<b>"x".hevc';
    const question = '</script><b>Which?</b>';
    const sweep = {
      'input.stream': [name, 'in.hevc'],
      'hardware.clockMHz': [200, 90, 1000],
      'hardware.limits.width': [null, 64],
    };
    const folder = studyFolder({ input: SAMPLE, sweep, study: { question } });
    copyFileSync(join(folder.cwd, 'in.hevc'), join(folder.cwd, name));
    expect(folder.sweep('-o', 'out').status).toBe(0);
    expect(folder.read('out/results.csv')).toContain(`\n0,"'=<b>""x"".hevc",200,`);
    const { page, faults } = await openInBrowser(join(folder.cwd, 'out/report.html'));
    expect([await page.textContent('h1'), await page.locator('b').count()]).toEqual([question, 0]);
    expect(await column(page, 0)).toEqual(['4', '0', '2', '1', '3', '5']);
    expect(await page.locator('#points td:nth-child(3)').allTextContents()).toEqual([name, 'in.hevc']);

    await page.fill('#filter', 'cannot-run');
    expect(await column(page, 0)).toEqual(['1', '3', '5']);
    await page.fill('#filter', 'fps > 0');
    await page.click('th[data-name="hardware.clockMHz"]');
    expect(await column(page, 2)).toEqual(['90', '200', '1000']);
    await page.click('th[data-name="hardware.clockMHz"]');
    expect(await column(page, 2)).toEqual(['1000', '200', '90']);

    await page.click('#designs tbody tr:last-child');
    await page.click('#points tbody tr:last-child');
    expect(await page.textContent('#config')).toContain('/in.hevc');
    const copy = join(scratchFolder(), 'copy.yaml');
    writeFileSync(copy, (await page.textContent('#config'))!);
    expect(JSON.parse(hevcsim(['run', copy, '--json']).stdout).throughput).toEqual(
      folder.results('out').points[8].throughput,
    );
    await page.click('#copy');
    expect(await page.textContent('#copy')).toBe('Copied');
    await page.check('#front');
    expect(await column(page, 1)).toEqual(['recommended']);
    expect(faults).toEqual([]);
  });

  it('gives a design its worst figures, each over the name of its stream, and stays within the window', async () => {
    const streams = ['short.hevc', 'a_very_long_name_of_a_clip_1080p.hevc'].map((name) => `/far/away/${name}`);
    const figures = [90, 70, 60, 80].map((fps) => ({ fps, onChipBits: 5 }));
    const { study, judgement } = judged({ a: [0, 1], 'input.stream': streams }, {}, figures);
    const path = join(scratchFolder(), 'report.html');
    writeFileSync(path, sweepPage(study, judgement, undefined, ['', '', '', '']));
    const { page, faults } = await openInBrowser(path);
    expect(await column(page, 3)).toEqual(['70a_very_long_…_1080p.hevc', '60short.hevc']);
    expect(await page.locator('.tile').nth(1).textContent()).toContain(
      '70frames/s, on a_very_long_name_of_a_clip_1080p.hevc',
    );
    await page.fill('#filter', 'short');
    expect(await column(page, 0)).toEqual(['1']);
    expect([await page.textContent('main'), await clippedTexts(page), faults]).toEqual([
      expect.not.stringContaining('/far/'),
      [],
      [],
    ]);
  });

  it('draws a curve for each choice, with its BD-rate', async () => {
    const sweep = { 'codec.qp': [27, 37], 'codec.gop': ['intra', 'low-delay'] };
    const folder = studyFolder({ input: TINY_SCENE, sweep, study: { bdRate: { baseline: { 'codec.gop': 'intra' } } } });
    folder.sweep('-o', 'out');
    const { bdRate } = folder.results('out').curves[1];
    expect(bdRate).toBeLessThan(-10);
    const { page, faults } = await openInBrowser(join(folder.cwd, 'out/report.html'));
    expect(await page.locator('[aria-label="Rate-distortion plot"] [aria-label="line"] path').count()).toBe(2);
    expect(await page.textContent('section:has(h2:text-is("BD-rate"))')).toContain(`low-delay${bdRate.toFixed(2)}`);
    expect(faults).toEqual([]);
  });

  it('opens with 10,000 points', async () => {
    const study = readStudy(loadConfig({ sets: ['sweep.hardware.clockMHz={from: 1, to: 10000}'] }));
    const rows = study.positions.map((_, index) => {
      const row = rowOf(study, index, '', { config: study.config, reason: '' });
      return {
        ...row,
        status: 'ok' as const,
        figures: { ...row.figures, fps: index, onChipBits: (index * 7919) % 10_007 },
      };
    });
    const path = join(scratchFolder(), 'report.html');
    writeFileSync(
      path,
      sweepPage(
        study,
        judge(study, rows),
        undefined,
        rows.map(() => '{}'),
      ),
    );
    const { page, faults } = await openInBrowser(path);
    expect(await page.textContent('#count')).toBe('10,000 of 10,000 designs');
    await page.click('#more');
    expect(await column(page, 0)).toHaveLength(200);
    expect(faults).toEqual([]);
  });
});
