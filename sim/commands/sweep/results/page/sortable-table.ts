import { type Content, Markup, markup } from '../../../../report/html/markup.js';

/** A cell's text, with the number to sort by and a note under it if it has them. */
export type Cell = string | readonly [text: string, value: number | null, note?: string];

/** A filter knows a column by its `name`. */
export interface Heading {
  readonly name: string;
  readonly label: string;
  readonly unit?: string;
}

export interface DesignRow {
  readonly cells: readonly Cell[];
  readonly standing: string;
  /** A design's only point has no cells, since they would repeat the design's. */
  readonly points: readonly { readonly index: number; readonly config: string; readonly cells?: readonly Cell[] }[];
  /** The place in `points` of the one to show first. */
  readonly slowest: number;
}

export interface TableContent {
  readonly designHeadings: readonly Heading[];
  readonly pointHeadings: readonly Heading[];
  readonly rows: readonly DesignRow[];
}

export const TABLE_STYLE = `
.tools { display: flex; flex-wrap: wrap; gap: 12px; align-items: baseline; margin: 12px 0 8px; }
.tools .note { margin: 0; overflow-wrap: anywhere; }
input, button, select { font: inherit; }
#filter { flex: 1; min-width: 240px; padding: 4px 8px; }
.rows { max-height: 560px; overflow: auto; }
.rows th { position: sticky; top: 0; z-index: 1; background: #fff; }
.rows th button { all: unset; cursor: pointer; }
.rows th button:focus-visible { outline: 2px solid; }
.rows :is(td, th) { white-space: nowrap; text-align: right; }
.rows td { vertical-align: top; }
.rows :is(td, th):is(:nth-child(2), :last-child) { text-align: left; }
.rows td:first-child { position: sticky; left: 0; background: inherit; }
.rows th:first-child { left: 0; z-index: 2; }
.rows small { display: block; font-size: 11px; font-weight: 400; color: #586479; }
.rows tbody tr { cursor: pointer; background: #fff; }
th[aria-sort=ascending] button::before { content: '\\25B2  '; }
th[aria-sort=descending] button::before { content: '\\25BC  '; }
.rows tr.pareto { background: #eaf2fd; }
.rows tr.recommended { background: #fff1de; font-weight: 600; }
tr.infeasible { color: #6f7a8c; }
tr.cannot-run, tr.mismatch, tr.bad-hash { color: #c8372d; }
tr[aria-current=true] td { box-shadow: inset 0 2px #1b2433, inset 0 -2px #1b2433; }
`;

/** A key has a line for each of its parts, and a figure one for its unit. */
function headingText({ label, unit }: Heading): Content {
  const parts = label.split('.').map((part, place) => [place > 0 && markup`<br>`, part]);
  return [parts, unit && markup`<small>${unit}</small>`];
}

/** A table of designs that sorts and filters. Under it are the chosen design's points, and the chosen point's config. */
export function sortableTable({ designHeadings, pointHeadings, rows }: TableContent): Markup {
  const designHeads = designHeadings.map(
    (heading) =>
      markup`<th data-name="${heading.name}" title="${heading.name}"><button>${headingText(heading)}</button></th>`,
  );
  const pointHeads = pointHeadings.map((heading) => markup`<th title="${heading.name}">${headingText(heading)}</th>`);
  const data = new Markup(JSON.stringify(rows).replaceAll('<', '\\u003c'));
  return markup`<div class="tools"><input id="filter" type="search" aria-label="Filter" placeholder="Filter by words or tests, such as: fps>=60 fits=yes">
<label><input id="front" type="checkbox"> Pareto front only</label><span id="count"></span></div>
<div id="designs" class="rows"><table><thead><tr>${designHeads}</tr></thead><tbody></tbody></table><button id="more">Show more</button></div>
<div class="tools"><h2 id="chosen"></h2><span id="why" class="note"></span></div>
<div id="points" class="rows" hidden><table><thead><tr>${pointHeads}</tr></thead><tbody></tbody></table></div>
<div class="tools"><button id="copy">Copy</button><span id="point" class="note"></span></div>
<pre id="config"></pre>
<script id="rows" type="application/json">${data}</script>`;
}
