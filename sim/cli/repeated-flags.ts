import type { Command } from 'commander';

/**
 * Commander keeps the last value of a repeated flag in silence.  A command gets the earlier ones as `replacedFlags`, to tell of
 * them and list them in its report.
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
    command.setOptionValue('replacedFlags', replaced);
  });
}
