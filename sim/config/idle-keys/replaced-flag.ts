/** `typed` is a flag with its value, such as `--stream a.hevc`. */
export function replacedFlagNotice(typed: string): string {
  return `${typed} has no effect: ${typed.split(' ')[0]} is given again, and only the last one counts`;
}
