import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { stringify } from 'yaml';
import { judge } from '../../../../sim/commands/sweep/results/judge.js';
import { rowOf } from '../../../../sim/commands/sweep/results/row.js';
import { readStudy } from '../../../../sim/commands/sweep/space/study.js';
import { loadConfig } from '../../../../sim/config/load-config.js';
import { hevcsim } from '../../../support/cli.js';
import { projectRoot } from '../../../support/needs.js';
import { scratchFolder } from '../../../support/scratch.js';

export const TINY_SCENE = { scene: { width: 64, height: 64 }, frames: 3 };
export const SAMPLE = { stream: 'in.hevc', frames: 3 };

export const studyOf = (sweep: object, study: object) =>
  readStudy(loadConfig({ sets: [`sweep=${JSON.stringify(sweep)}`, `study=${JSON.stringify(study)}`] }));

/** Judges made-up figures, given in the order of the points. A text is the reason of a point that cannot run. */
export function judged(sweep: object, settings: object, figures: (object | string)[], idleKeys: string[][] = []) {
  const study = studyOf(sweep, settings);
  const rows = figures.map((own, index) => {
    const row = rowOf(study, index, '', { config: study.config, reason: '' }, idleKeys[index]);
    if (typeof own === 'string') return { ...row, reason: own };
    return { ...row, status: 'ok' as const, figures: { ...row.figures, ...own } };
  });
  return { study, judgement: judge(study, rows) };
}

/** A folder with `study.yaml`, and the sample stream as `in.hevc`. */
export function studyFolder(config: object, cwd = scratchFolder()) {
  copyFileSync(join(projectRoot, 'configs/sample.hevc'), join(cwd, 'in.hevc'));
  const rewrite = (content: object) => writeFileSync(join(cwd, 'study.yaml'), stringify(content));
  rewrite(config);
  const read = (name: string) => readFileSync(join(cwd, name), 'utf8');
  return {
    cwd,
    rewrite,
    read,
    sweep: (...args: string[]) =>
      hevcsim(['sweep', 'study.yaml', ...(args.includes('--jobs') ? [] : ['--jobs', '1']), ...args], { cwd }),
    results: (folder: string) => JSON.parse(read(`${folder}/results.json`)),
    files: (folder: string) => ['results.csv', 'results.json', 'report.html'].map((name) => read(`${folder}/${name}`)),
  };
}
