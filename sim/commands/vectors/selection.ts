import type { Design } from '../../../rtl-model/framework/design/design.js';
import type { HardwareConfig } from '../../config/schema/hardware.js';
import { UserError } from '../../user-error.js';
import type { Range } from '../../verification/range.js';
import { kindsOf } from './kinds.js';

/** The flags that say what a set holds, and where it goes. */
export interface SetOptions {
  readonly output: string;
  readonly unit?: readonly string[];
  readonly pictures?: string;
  readonly ctus?: string;
  readonly directed?: boolean;
  readonly seed?: string;
  readonly minimal?: boolean;
  readonly jsonl?: boolean;
  readonly image?: readonly string[];
  readonly at?: string;
  readonly dryRun?: boolean;
  readonly force?: boolean;
}

/** What a set holds, as its manifest records it. */
export interface Selection {
  readonly role: HardwareConfig['role'];
  readonly units: readonly string[];
  readonly pictures: Range;
  readonly ctus: Range;
  /** Null without directed jobs. */
  readonly seed: number | null;
  readonly minimal: boolean;
  readonly jsonl: boolean;
  /** Taken after a CTU, or with null after the picture's last. */
  readonly images: { readonly names: readonly string[]; readonly picture: number; readonly ctu: number | null } | null;
}

function parseRange(flag: string, text = '0-'): Range {
  const match = /^(\d{1,9})(-(\d{1,9})?)?$/.exec(text);
  if (!match) throw new UserError(`${flag} "${text}": give a number, or a range such as 2-5 or 2-`);
  const first = Number(match[1]);
  const last = match[3] ? Number(match[3]) : match[2] ? null : first;
  if (last !== null && last < first) throw new UserError(`${flag} "${text}": the range ends before it starts`);
  return { first, last };
}

function parseUnits(names: readonly string[] | undefined, role: Selection['role']): string[] {
  const known = Object.keys(kindsOf(role));
  const unknown = names?.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new UserError(`--unit "${unknown}": the units are ${known.join(', ')}`);
  return known.filter((name) => names?.includes(name) ?? true);
}

function parseSeed({ directed, seed }: SetOptions): number | null {
  if (!directed && seed !== undefined) throw new UserError('--seed has no effect without --directed');
  if (seed !== undefined && !/^\d{1,9}$/.test(seed))
    throw new UserError(`--seed "${seed}": give a whole number of up to 9 digits`);
  return directed ? Number(seed ?? 1) : null;
}

function parseImages({ image, at }: SetOptions): Selection['images'] {
  if (image === undefined && at === undefined) return null;
  if (image === undefined || at === undefined)
    throw new UserError('--image NAME and --at PICTURE[:CTU] need each other');
  const match = /^(\d{1,9})(?::(\d{1,9}))?$/.exec(at);
  if (!match) throw new UserError(`--at "${at}": give a picture, or a picture and a CTU such as 3:17`);
  return { names: [...new Set(image)], picture: Number(match[1]), ctu: match[2] ? Number(match[2]) : null };
}

/** Checks the flags that choose what a set holds. */
export function parseSelection(options: SetOptions, role: Selection['role']): Selection {
  return {
    role,
    units: parseUnits(options.unit, role),
    pictures: parseRange('--pictures', options.pictures),
    ctus: parseRange('--ctus', options.ctus),
    seed: parseSeed(options),
    minimal: options.minimal === true,
    jsonl: options.jsonl === true,
    images: parseImages(options),
  };
}

/** Leaves out the units that a design lacks. One that `--unit` names is an error. */
export function selectionFor(design: Design, selection: Selection, named: readonly string[] = []): Selection {
  const units = selection.units.filter((name) => kindsOf(selection.role)[name].isIn?.(design) ?? true);
  const absent = named.find((name) => !units.includes(name));
  if (absent === undefined) return { ...selection, units };
  throw new UserError(`--unit "${absent}": this design lacks it; use a stream or a config that has its tool`);
}
