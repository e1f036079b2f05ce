import { createHash } from 'node:crypto';
import { toolVersion } from '../../version.js';
import type { Finding } from '../findings.js';
import type { Column } from '../text/table.js';
import { type Content, Markup, markup } from './markup.js';
import { STYLE } from './style.js';

const MOST_OPEN_NOTICES = 6;

interface Page {
  readonly command: string;
  readonly title: string;
  readonly subtitle: string;
  readonly body: Content;
  /** Our own code and rules, never a user's text. */
  readonly script?: string;
  readonly style?: string;
}

/** A whole page. Its content security policy lets it load nothing, and run no script but its own. */
export function page({ command, title, subtitle, body, script, style = '' }: Page): string {
  const scripts = script ? `; script-src 'sha256-${createHash('sha256').update(script).digest('base64')}'` : '';
  return markup`<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'${scripts}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>${title} - hevcsim ${command}</title>
<style>${new Markup(STYLE + style)}</style>
</head>
<body>
<header><div><p>hevcsim ${command}</p><h1>${title}</h1><p>${subtitle}</p></div></header>
<main>${body}</main>
<footer>Made by hevcsim ${toolVersion}. Cycle counts come from a model of the accelerator, not from RTL.</footer>
${script && markup`<script type="module">${new Markup(script)}</script>`}
</body>
</html>
`.source;
}

/** A card with a heading and a line on how to read it. Two `half` cards stand side by side. */
export function section(title: string, note: string, content: Content, width: 'full' | 'half' = 'full'): Markup {
  return markup`<section class="${width}"><h2>${title}</h2>${note && markup`<p class="note">${note}</p>`}${content}</section>\n`;
}

/** One headline figure. */
export interface Tile {
  readonly label: string;
  readonly value: string;
  readonly detail: string;
  /** Left out for a figure that is neither a pass nor a failure. */
  readonly passes?: boolean;
}

export function tiles(all: readonly Tile[]): Markup {
  const tile = ({ label, value, detail, passes }: Tile): Markup =>
    markup`<div class="tile ${passes !== undefined && (passes ? 'good' : 'bad')}"><p>${label}</p><strong>${value}</strong><p>${detail}</p></div>`;
  return markup`<div class="tiles">${all.map(tile)}</div>\n`;
}

export function findingList(findings: readonly Finding[]): Markup {
  return markup`<dl>${findings.map(([label, text]) => markup`<dt>${label}</dt><dd>${text}</dd>`)}</dl>`;
}

/** What was dropped, ignored or assumed. A long list folds, so that it does not push the results out of sight. */
export function noticeSection(notices: readonly string[]): Content {
  const list = (lines: readonly string[]): Markup =>
    markup`<ul class="notices">${lines.map((line) => markup`<li>${line}</li>`)}</ul>`;
  const rest = notices.slice(MOST_OPEN_NOTICES);
  const folded = rest.length > 0 && markup`<details><summary>${rest.length} more</summary>${list(rest)}</details>`;
  return notices.length > 0 && section('Notices', '', [list(notices.slice(0, MOST_OPEN_NOTICES)), folded]);
}

export function dataTable<Row>(rows: readonly Row[], columns: readonly Column<Row>[]): Markup {
  const head = columns.map(([heading, align]) => markup`<th class="${align}">${heading}</th>`);
  const line = (row: Row): Markup =>
    markup`<tr>${columns.map(([, align, cell]) => markup`<td class="${align}">${cell(row)}</td>`)}</tr>\n`;
  return markup`<div class="scroll"><table><thead><tr>${head}</tr></thead><tbody>${rows.map(line)}</tbody></table></div>`;
}
