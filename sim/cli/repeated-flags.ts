import type { Command } from 'commander';
import { replacedFlagNotice } from '../config/idle-keys/replaced-flag.js';
import { printNotice } from '../terminal/notice.js';

/**
 * Commander keeps the last value of a repeated flag in silence. A command that reads a config gets the earlier ones as
 * `replacedFlags`, so that its report lists them; for any other they are printed here.
 */
export function watchRepeatedFlags(command: Command): void {
  const watched = command.options
    .filter(({ required }) => required)
    .map((option) => {
      const values: string[] = [];
      command.on(`option:${option.name()}`, (value: string) => values.push(value));
      return { option, values };
    });
  command.hook('preAction', () => {
    const replaced = watched
      .filter(({ option }) => !Array.isArray(command.getOptionValue(option.attributeName())))
      .flatMap(({ option, values }) => values.slice(0, -1).map((value) => `--${option.name()} ${value}`));
    if (watched.some(({ option }) => option.name() === 'set')) command.setOptionValue('replacedFlags', replaced);
    else replaced.map(replacedFlagNotice).forEach(printNotice);
  });
}
