import { groupBy } from '../../group-by.js';
import { historyOf, OWN_PLACE } from '../load-config.js';
import { isWithin } from '../origin.js';
import type { Config } from '../schema/index.js';
import { hasInput } from '../schema/input.js';
import type { BuiltDesign } from './design-rules.js';
import { overridesOf } from './given-keys.js';
import { type IdleKey, idleKeys } from './idle-keys.js';
import { replacedFlagNotice } from './replaced-flag.js';

function listed(items: readonly string[]): string {
  return items.length > 1 ? `${items.slice(0, -1).join(', ')} and ${items[items.length - 1]}` : items[0];
}

/** One line for each reason. A run of keys from one place names it once. */
export function describeIdleKeys(idle: readonly IdleKey[]): string[] {
  return groupBy(idle, ({ reason }) => reason).map((group) => {
    const [{ reason }] = group;
    const names = group.map(({ key, place }, at) =>
      place === undefined || place === group.at(at + 1)?.place ? key : `${key} (${place})`,
    );
    return `${listed(names)} ${group.length > 1 ? 'have' : 'has'} no effect: ${reason}`;
  });
}

/** A line for the flags and settings that later ones undo. */
export function replacementNotices(config: Config): string[] {
  const replaced = overridesOf(config).flatMap(({ key, value, place, replacedBy }): IdleKey[] => {
    if (value === null || !replacedBy || replacedBy.place === OWN_PLACE) return [];
    const text = typeof value === 'string' ? value : JSON.stringify(value);
    return [{ key: `${key}=${text}`, place, reason: `${replacedBy.key} (${replacedBy.place}) is set after it` }];
  });
  return [...(historyOf(config)?.replacedFlags ?? []).map(replacedFlagNotice), ...describeIdleKeys(replaced)];
}

/** What needs no input and no design. An empty file is most often what a failed export or pipe leaves. */
function sourceNotices(config: Config): string[] {
  const { files = [], layers = [] } = historyOf(config) ?? {};
  const empty = files.filter((file) => layers.some(({ places }) => places.size === 1 && places.get('') === file));
  return [...empty.map((file) => `${file} has no effect: it holds no key`), ...replacementNotices(config)];
}

/** What can be said before `frames` pictures are encoded: all but what needs the design. */
export function encodingNotices(config: Config, frames: number): string[] {
  return [...sourceNotices(config), ...describeIdleKeys(idleKeys(config, { frames }))];
}

/** The rest, once the design is known; and all of it where nothing was encoded. */
export function designNotices(config: Config, built: BuiltDesign): string[] {
  const idle = idleKeys(config, { built });
  const wasEncoded = hasInput(config.input) && config.input.stream === undefined;
  return wasEncoded
    ? describeIdleKeys(idle.filter(({ key }) => isWithin(key, 'hardware')))
    : [...sourceNotices(config), ...describeIdleKeys(idle)];
}
