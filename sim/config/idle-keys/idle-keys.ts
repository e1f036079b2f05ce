import { historyOf } from '../load-config.js';
import { placeOf, withDottedIndices } from '../origin.js';
import type { Config } from '../schema/index.js';
import { codingRules } from './coding-rules.js';
import { type BuiltDesign, designRules } from './design-rules.js';
import { footageOf } from './footage.js';
import { givenKeys, leavesOf } from './given-keys.js';
import { inputRules } from './input-rules.js';
import { reasonFor } from './rule.js';
import { toolRules } from './tool-rules.js';

/** A key that can have no effect. */
export interface IdleKey {
  readonly key: string;
  /** Where it was given: "design.yaml, line 4" or "--set". */
  readonly place: string | undefined;
  /** Completes "It has no effect: …". */
  readonly reason: string;
}

/** What is known besides the config. A rule that needs a missing fact does not apply. */
export interface Circumstances {
  /** How many pictures are encoded. */
  readonly frames?: number;
  readonly built?: BuiltDesign;
}

/** Which of some dotted keys can have no effect. A map is also idle if all that was last set in it is. */
export function idleKeys(config: Config, { frames, built }: Circumstances, keys?: readonly string[]): IdleKey[] {
  const { layers = [], overrides = [] } = historyOf(config) ?? {};
  const footage = footageOf(config);
  const rules = [
    inputRules(config, footage),
    toolRules(config, footage),
    codingRules(config, footage, frames),
    built ? designRules(built) : [],
  ].flat();
  const reasonOfParts = (key: string): string | undefined => {
    const last = overrides.findLast((override) => override.key === key);
    const reasons = last ? leavesOf(last.value, key).map(([part]) => reasonFor(rules, part)) : [];
    return reasons.length === 0 || reasons.includes(undefined) ? undefined : [...new Set(reasons)].join('; ');
  };
  return (keys ?? givenKeys(config)).flatMap((key) => {
    const dotted = withDottedIndices(key);
    const reason = reasonFor(rules, dotted) ?? reasonOfParts(dotted);
    return reason === undefined ? [] : [{ key, place: placeOf(layers, dotted), reason }];
  });
}
