import { isWithin } from '../origin.js';

/** Says that some keys can have no effect in one config, whatever their values. */
export interface Rule {
  /** Dotted keys. A map stands for all below it. */
  readonly keys: readonly string[];
  /** Keys below those that still count. */
  readonly except?: readonly string[];
  readonly reason: string;
}

/** A rule, if it applies. */
export function idleIf(applies: boolean, reason: string, keys: readonly string[], except?: readonly string[]): Rule[] {
  return applies ? [{ keys, except, reason }] : [];
}

/** The same for keys whose values the stream records, though no picture depends on them. */
export function onlyRecordedIf(applies: boolean, reason: string, keys: readonly string[]): Rule[] {
  return idleIf(applies, `${reason}, so at most the stream's headers change`, keys);
}

export function below(parent: string, ...names: readonly string[]): string[] {
  return names.map((name) => `${parent}.${name}`);
}

/** The reason of the first rule that covers a key with all below it. */
export function reasonFor(rules: readonly Rule[], key: string): string | undefined {
  return rules.find(
    ({ keys, except = [] }) =>
      keys.some((outer) => isWithin(key, outer)) && !except.some((kept) => isWithin(key, kept) || isWithin(kept, key)),
  )?.reason;
}
