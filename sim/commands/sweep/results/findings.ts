import { groupBy } from '../../../group-by.js';
import { count } from '../../../report/figures.js';
import type { Finding } from '../../../report/findings.js';
import type { Column } from '../../../report/text/table.js';
import { countOf } from '../../../terminal/notice.js';
import { type Figure, FIGURES } from '../figure-table.js';
import { QP_KEY, type Study } from '../space/study.js';
import type { Shard } from '../work/shards.js';
import type { Curve } from './curves.js';
import { constraintText, designText, workloadKeys } from './designs.js';
import type { Judgement } from './judge.js';
import { idleKeysIn } from './row.js';
import { worstText } from './worst-case.js';

/** The figures that the study is about; and the speed, or the rate and quality where QP is a choice. */
export function leadingFigures(study: Study, { objectives, curves }: Judgement): Figure[] {
  const choosesQp = curves.length > 0 && !workloadKeys(study).includes(QP_KEY);
  const names = [
    ...[...objectives, ...study.constraints].map(({ figure }) => figure.name),
    ...(choosesQp ? ['bitsPerSecond', 'psnrY'] : ['fps']),
  ];
  return [...new Set(names)].flatMap((name) => FIGURES.filter((figure) => figure.name === name));
}

function pointsText(study: Study, { rows, designs }: Judgement, shard: Shard | undefined): string {
  const statuses = groupBy(rows, ({ status }) => status).map((same) => `${count(same.length)} ${same[0].status}`);
  const across = workloadKeys(study).map((key) => study.labels.key(key));
  const worst = across.length > 0 ? `, each judged by its worst ${across.join(' and ')}` : '';
  const grouping = designs.length < rows.length ? `; they are ${countOf(designs.length, 'design')}${worst}` : '';
  const part = shard
    ? `; shard ${shard.index}/${shard.count} of ${count(study.positions.length)} points, judged alone`
    : '';
  return `${statuses.join(', ') || 'none'}${grouping}${part}`;
}

/** The conclusions in words, for the terminal and the page alike. */
export function sweepFindings(study: Study, judgement: Judgement, shard: Shard | undefined): Finding[] {
  const { rows, objectives, recommended, reason } = judgement;
  const goals = objectives.map(({ figure, direction }) => `${direction === 'min' ? 'least' : 'most'} ${figure.name}`);
  const findings: Finding[] = [
    ['Points', pointsText(study, judgement, shard)],
    ['Constraints', study.constraints.map(constraintText).join('; ') || 'none'],
    ['Objectives', goals.join(', ')],
    ['Recommended', recommended ? designText(study, recommended) : 'none'],
    ['Why', reason],
  ];
  const others = leadingFigures(study, judgement).filter(
    (figure) => figure.unit !== undefined && !objectives.some((objective) => objective.figure === figure),
  );
  if (recommended && others.length > 0)
    findings.push(['It also has', others.map((figure) => worstText(study, recommended, figure)).join('; ')]);
  const idle = idleKeysIn(study, rows).map(({ key, points: { length } }) => {
    const where = length === rows.length ? 'every point' : `${count(length)} of ${count(rows.length)} points`;
    return `${key}, on ${where}`;
  });
  if (idle.length > 0) findings.push(['No effect', idle.join('; ')]);
  const capped = rows.flatMap(({ index, widthCap }) => (widthCap ? [`point ${index}: ${widthCap}`] : []));
  if (capped.length > 0)
    findings.push(['Capped widths', `in ${countOf(capped.length, 'point')}, such as ${capped[0]}`]);
  return findings;
}

export function curveColumns({ labels }: Study, curves: readonly Curve[]): Column<Curve>[] {
  const rate = ({ isBaseline, bdRate }: Curve): string =>
    isBaseline ? 'baseline' : bdRate === null ? 'not comparable' : `${bdRate > 0 ? '+' : ''}${bdRate.toFixed(2)}`;
  return [
    ...Object.keys(curves[0].values).map((key): Column<Curve> => [
      labels.key(key),
      'left',
      ({ values }) => labels.value(values[key]),
    ]),
    ['BD-rate (%)', 'right', rate],
  ];
}
