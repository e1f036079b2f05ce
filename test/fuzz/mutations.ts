import { splitAnnexB } from '../../codec/syntax/annex-b.js';
import type { Random } from '../support/random-slice-data.js';

export type Mutation = (bytes: Buffer, random: Random) => Buffer;

const splice = (bytes: Buffer, at: number, removed: number, added: Uint8Array) =>
  Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);

/** Half of all changes fall in the first bytes, where a small share of the file meets a large share of the code. */
const place = (bytes: Buffer, { int, chance }: Random) =>
  int(0, Math.max(0, Math.min(bytes.length, chance(0.5) ? 128 : Infinity) - 1));

const flipBit: Mutation = (bytes, random) => {
  const at = place(bytes, random);
  return splice(bytes, at, 1, Uint8Array.of(bytes[at] ^ (1 << random.int(0, 7))));
};

const setByte: Mutation = (bytes, random) =>
  splice(bytes, place(bytes, random), 1, Uint8Array.of(random.pick([0, 1, 255, random.int(0, 255)])));

export const BYTE_MUTATIONS: Mutation[] = [
  flipBit,
  setByte,
  (bytes, random) => splice(bytes, place(bytes, random), random.int(1, 40), new Uint8Array(0)),
  (bytes, random) =>
    splice(bytes, place(bytes, random), 0, bytes.subarray(place(bytes, random)).subarray(0, random.int(1, 40))),
  (bytes, random) => bytes.subarray(0, place(bytes, random)),
];

/** Reaches the headers of every NAL unit, not only those at the start of the file. */
const flipHeaderBit: Mutation = (bytes, { int, pick }) => {
  const units = splitAnnexB(bytes);
  if (units.length === 0) return bytes;
  const { byteOffset, bytes: unit } = pick(units);
  const changed = Buffer.from(bytes);
  changed[byteOffset + int(0, Math.min(unit.length, pick([8, 80])) - 1)] ^= 1 << int(0, 7);
  return changed;
};

/** Drops a whole NAL unit, or puts a copy of one before another. */
const moveUnit: Mutation = (bytes, { chance, pick }) => {
  const units = splitAnnexB(bytes);
  if (units.length === 0) return bytes;
  const { byteOffset, bytes: unit } = pick(units);
  if (chance(0.5)) return splice(bytes, byteOffset - 3, unit.length + 3, new Uint8Array(0));
  return splice(bytes, pick(units).byteOffset - 3, 0, bytes.subarray(byteOffset - 3, byteOffset + unit.length));
};

export const STREAM_MUTATIONS = [...BYTE_MUTATIONS, ...BYTE_MUTATIONS.map(() => flipHeaderBit), moveUnit, moveUnit];

/** Gives a size, count or offset an extreme value, and leaves all else in its place. */
const setWord: Mutation = (bytes, { int, pick }) => {
  const word = Buffer.from(pick(['00000000', '00000001', '00000008', '00ffffff', '7fffffff', 'ffffffff']), 'hex');
  return splice(bytes, int(0, Math.max(0, bytes.length - 4)), 4, word);
};

export const CONTAINER_MUTATIONS = [...BYTE_MUTATIONS, flipBit, setByte, setWord, setWord, setWord];

export const NUMBERS = ['0', '-1', '1', '7', '65536', '4294967296', '1e309', '0.5', ''];

/** Puts one of these in place of a word or number. */
export const replaceWord =
  (words: string[]): Mutation =>
  (bytes, random) => {
    const found = [...bytes.toString('latin1', 0, 4096).matchAll(/\d+|[A-Za-z]+/g)];
    if (found.length === 0) return bytes;
    const { index, 0: word } = found[random.int(0, Math.min(found.length, random.chance(0.5) ? 16 : Infinity) - 1)];
    return splice(bytes, index, word.length, Buffer.from(random.pick(words)));
  };

const JSON_VALUES = [undefined, null, true, 0, -1, 1, 4, 0.5, 4096, 2 ** 32, 1e300, '', 'x', '../x', [], [null], {}];

function withOneValueChanged(tree: unknown, random: Random): unknown {
  const entries = typeof tree === 'object' && tree !== null ? Object.entries(tree) : [];
  if (entries.length === 0 || random.chance(0.1)) return random.pick<unknown>(JSON_VALUES);
  const [name, item] = random.pick(entries);
  return Object.assign(Array.isArray(tree) ? [] : {}, tree, { [name]: withOneValueChanged(item, random) });
}

/** Changes or drops one value, so that the file is still JSON. `print` gives it the layout of its format. */
export const replaceJsonValue =
  (print: (tree: unknown) => string = JSON.stringify): Mutation =>
  (bytes, random) => {
    try {
      return Buffer.from(print(withOneValueChanged(JSON.parse(bytes.toString()), random)));
    } catch {
      // An earlier mutation has broken the file already, or this one took away what `print` needs.
      return bytes;
    }
  };
