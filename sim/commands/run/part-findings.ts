import { describeFormat } from '../../decoding/format-watch.js';
import { framesPerSecond, rounded, signedPercent } from '../../report/figures.js';
import type { Finding } from '../../report/findings.js';
import type { PartSpeed } from '../../report/performance.js';
import type { StreamPart } from '../../report/stream-part.js';
import type { StreamFacts } from '../../simulation/survey-stream.js';
import { countOf } from '../../terminal/notice.js';

/** A capture of adaptive streaming can have hundreds. */
const MOST_PARTS_SHOWN = 8;

/** "24 pictures", "8 fields" or "6 tiles". */
export function picturesText({ pictures, fields }: Pick<StreamPart, 'pictures' | 'fields'>, isGrid = false): string {
  return countOf(pictures, isGrid ? 'tile' : fields ? 'field' : 'picture');
}

/** What a stream holds, in one size or in several. */
export function streamSentence({ pictures, views, parts, grid }: StreamFacts): string {
  const [first] = parts;
  const inViews = views > 1 ? ` in each of ${views} views` : '';
  if (parts.length > 1) {
    const formats = [...new Set(parts.map(describeFormat))];
    const named = formats.length > MOST_PARTS_SHOWN ? `${formats.length} formats` : formats.join(', ');
    return `${countOf(pictures, 'picture')}${inViews}, in ${parts.length} parts: ${named}`;
  }
  const image = grid ? `, of an image of ${grid.width}x${grid.height}` : '';
  const rate =
    first.fps === null || grid ? '' : `, ${framesPerSecond(first.fps)}${first.fields ? ' of two fields' : ''}`;
  return `${picturesText(first, grid !== undefined)} of ${first.width}x${first.height}${inViews}, ${first.bitDepth} bits${rate}${image}`;
}

/** A measured rate, with that of the fields where there are any. */
export function speedText({ fps, fields }: Pick<PartSpeed, 'fps' | 'fields'>): string {
  return `${rounded(fps)} frames/s${fields ? ` (${rounded(2 * fps)} fields/s)` : ''}`;
}

/** A line for each part of a stream that has several; of very many, for the slowest. */
export function partFindings(parts: readonly PartSpeed[]): Finding[] {
  if (parts.length === 1) return [];
  const slack = ({ realTime, fps }: PartSpeed): number => realTime?.margin ?? fps;
  const shown = new Set(parts.toSorted((a, b) => slack(a) - slack(b)).slice(0, MOST_PARTS_SHOWN));
  const lines = parts.flatMap((part, index): Finding[] => {
    if (!shown.has(part)) return [];
    const { firstPicture, pictures, realTime } = part;
    const verdict = realTime
      ? `; ${realTime.holds ? 'holds' : 'DOES NOT HOLD'} ${framesPerSecond(realTime.targetFps)}, margin ${signedPercent(realTime.margin)}`
      : '';
    const range =
      pictures > 1 ? `pictures ${firstPicture} to ${firstPicture + pictures - 1}` : `picture ${firstPicture}`;
    return [[`Part ${index + 1}`, `${describeFormat(part)}, ${range}: ${speedText(part)}${verdict}`]];
  });
  const others = parts.length - lines.length;
  return others > 0 ? [...lines, ['Other parts', `${others} with more to spare, which --json lists`]] : lines;
}
