/**
 * Only a page of rows is in the document at a time, so tens of thousands stay quick. A long workload's name loses its
 * middle, unless two would then read the same.
 */
export const TABLE_SCRIPT = String.raw`
const PAGE_ROWS = 100;
const NOTE_LETTERS = 24;
const byId = (id) => document.getElementById(id);
const rows = JSON.parse(byId('rows').textContent);
const heads = [...document.querySelectorAll('#designs th')];
const textOf = (cell) => (typeof cell === 'string' ? cell : cell[0]);
const numberOf = (cell) => (typeof cell === 'string' ? NaN : (cell[1] ?? NaN));
const collator = new Intl.Collator('en', { numeric: true });
const TESTS = { '<': (a, b) => a < b, '<=': (a, b) => a <= b, '>': (a, b) => a > b, '>=': (a, b) => a >= b };
let limit = PAGE_ROWS;
let chosen = rows[0];

function testOf(term) {
  const [, name, sign, wanted] = /^([^<>=]+)([<>]=?|=)(.+)$/.exec(term) ?? [];
  const names = heads.map((head) => head.dataset.name.toLowerCase());
  const column = names.includes(name) ? names.indexOf(name) : names.findIndex((other) => other.endsWith('.' + name));
  if (column < 0) return ({ cells }) => cells.flat().some((part) => typeof part === 'string' && part.toLowerCase().includes(term));
  return ({ cells: { [column]: cell } }) => {
    if (sign === '=') return textOf(cell).toLowerCase() === wanted || numberOf(cell) === Number(wanted);
    return TESTS[sign](numberOf(cell), Number(wanted));
  };
}

const notes = [...new Set(rows.flatMap(({ cells }) => cells.flatMap((cell) => (typeof cell === 'string' ? [] : (cell[2] ?? [])))))];
const cut = (note) => (note.length > NOTE_LETTERS ? note.slice(0, NOTE_LETTERS / 2) + '\u2026' + note.slice(1 - NOTE_LETTERS / 2) : note);
const isCutClear = new Set(notes.map(cut)).size === notes.length;
const briefNote = (note) => (isCutClear ? cut(note) : note);

function lineOf(item, onChoose) {
  const line = Object.assign(document.createElement('tr'), { item, className: item.standing ?? '', tabIndex: 0 });
  for (const cell of item.cells) {
    const box = line.insertCell();
    box.textContent = textOf(cell);
    const note = typeof cell === 'string' ? undefined : cell[2];
    if (note) box.append(Object.assign(document.createElement('small'), { textContent: briefNote(note), title: note }));
  }
  line.onclick = line.onfocus = () => onChoose(item);
  return line;
}

function mark(table, item) {
  for (const line of byId(table).querySelectorAll('tbody tr')) line.setAttribute('aria-current', line.item === item);
}

function choosePoint(point) {
  byId('config').textContent = point.config;
  byId('point').textContent = 'The config of point ' + point.index + ', for hevcsim run.';
  byId('copy').textContent = 'Copy';
  mark('points', point);
}

function choose(row) {
  chosen = row;
  byId('chosen').textContent = 'Design ' + textOf(row.cells[0]);
  byId('why').textContent = [row.standing, row.cells.at(-1)].filter(Boolean).join(': ');
  const points = row.points.filter(({ cells }) => cells);
  byId('points').hidden = points.length === 0;
  document.querySelector('#points tbody').replaceChildren(...points.map((point) => lineOf(point, choosePoint)));
  mark('designs', row);
  choosePoint(row.points[row.slowest]);
}

function draw() {
  const terms = byId('filter').value.toLowerCase().replace(/\s*([<>]=?|=)\s*/g, '$1').split(/\s+/).filter(Boolean);
  const tests = terms.map(testOf);
  if (byId('front').checked) tests.push(({ standing }) => standing === 'pareto' || standing === 'recommended');
  const kept = rows.filter((row) => tests.every((test) => test(row)));
  document.querySelector('#designs tbody').replaceChildren(...kept.slice(0, limit).map((row) => lineOf(row, choose)));
  byId('count').textContent = kept.length.toLocaleString('en') + ' of ' + rows.length.toLocaleString('en') + ' designs';
  byId('more').hidden = kept.length <= limit;
  if (chosen) choose(chosen);
}

function redraw() {
  limit = PAGE_ROWS;
  draw();
}

heads.forEach((head, column) => {
  head.onclick = () => {
    const sign = head.getAttribute('aria-sort') === 'ascending' ? -1 : 1;
    for (const other of heads) other.removeAttribute('aria-sort');
    head.setAttribute('aria-sort', sign > 0 ? 'ascending' : 'descending');
    rows.sort(({ cells: { [column]: a } }, { cells: { [column]: b } }) => {
      if (textOf(a) === '' || textOf(b) === '') return (textOf(a) === '') - (textOf(b) === '');
      const gap = numberOf(a) - numberOf(b);
      return sign * (Number.isNaN(gap) ? collator.compare(textOf(a), textOf(b)) : gap);
    });
    redraw();
  };
});
byId('filter').oninput = byId('front').onchange = redraw;
byId('more').onclick = () => {
  limit += PAGE_ROWS;
  draw();
};
byId('copy').onclick = () => {
  getSelection().selectAllChildren(byId('config'));
  byId('copy').textContent = document.execCommand('copy') ? 'Copied' : 'Selected';
};
draw();
`;
