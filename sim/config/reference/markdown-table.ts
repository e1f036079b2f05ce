/** The first row is the heading. */
export function markdownTable([heading, ...body]: readonly (readonly string[])[]): string {
  return [heading, heading.map(() => '---'), ...body]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');
}
