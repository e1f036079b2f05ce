import { historyOf } from '../load-config.js';
import { isWithin, placeOf, withDottedIndices } from '../origin.js';
import type { Config } from '../schema/index.js';
import { codingRules } from './coding-rules.js';
import { type BuiltDesign, designRules } from './design-rules.js';
import { footageOf } from './footage.js';
import { givenKeys } from './given-keys.js';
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

/** Which of some dotted keys can have no effect. A map is idle if all that was given below it is. */
export function idleKeys(config: Config, { frames, built }: Circumstances, keys?: readonly string[]): IdleKey[] {
  const given = givenKeys(config);
  const footage = footageOf(config);
  const rules = [
    inputRules(config, footage),
    codingRules(config, footage, frames),
    toolRules(config, footage),
    built ? designRules(built) : [],
  ].flat();
  const reasonOfParts = (key: string): string | undefined => {
    const reasons = given.filter((part) => isWithin(part, key)).map((part) => reasonFor(rules, part));
    return reasons.length === 0 || reasons.includes(undefined) ? undefined : [...new Set(reasons)].join('; ');
  };
  const layers = historyOf(config)?.layers ?? [];
  return (keys ?? given).flatMap((key) => {
    const dotted = withDottedIndices(key);
    const reason = reasonFor(rules, dotted) ?? reasonOfParts(dotted);
    return reason === undefined ? [] : [{ key, place: placeOf(layers, dotted), reason }];
  });
}
