import { CodingTreeUnit } from '../../codec/extension/slice-data/coding-unit.js';
import { SliceDataParser } from '../../codec/extension/slice-data/slice-data-parser.js';
import type { CodedPicture } from '../../codec/host/coded-picture.js';
import { BinWriter } from '../../codec/host/encoding/bin-writer.js';
import { BitWriter } from '../../codec/syntax/bits/bit-writer.js';
import { CabacEncoder } from '../../codec/syntax/slice-data/cabac-encoder.js';
import { CONTEXT_COUNT } from '../../codec/syntax/slice-data/parser-storage.js';
import { PlainParserStorage } from '../../codec/syntax/slice-data/plain-parser-storage.js';
import * as contexts from '../../codec/syntax/slice-data/contexts.js';

/** A repeatable source of random choices that never cycles in practice. */
export function randomSource(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b1) | 1;
  const share = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
  const int = (min: number, max: number) => min + Math.floor(share() * (max - min + 1));
  return {
    int,
    chance: (odds: number) => share() < odds,
    pick: <T>(items: readonly T[]) => items[int(0, items.length - 1)],
  };
}
export type Random = ReturnType<typeof randomSource>;

/**
 * Whether levels and vector differences reach their limits now and then. With `'far'` most vector differences are 2^14,
 * so that many vectors differ from a neighbour's in their top bits alone, and large levels are just past 2^14.
 */
export type Wildness = boolean | 'far';

/** The odds of a 1 by context. Calm streams have few coefficients, so that the loop filters find smooth edges. */
function oddsByContext(wild: Wildness) {
  const odds = new Array<number>(CONTEXT_COUNT).fill(0.5);
  odds.fill(0.1, contexts.CTX_TRANSQUANT_BYPASS, contexts.CTX_SKIP);
  odds.fill(0.25, contexts.CTX_SKIP, contexts.CTX_PART_MODE);
  odds.fill(0.25, contexts.CTX_SAO_MERGE, contexts.CTX_SAO_TYPE);
  odds.fill(0.8, contexts.CTX_SAO_TYPE, contexts.CTX_SPLIT_CU);
  odds.fill(0.6, contexts.CTX_SPLIT_CU, contexts.CTX_TRANSQUANT_BYPASS);
  odds.fill(0.7, contexts.CTX_QP_DELTA, contexts.CTX_TRANSFORM_SKIP);
  odds.fill(wild ? 0.75 : 0.4, contexts.CTX_LAST_X, contexts.CTX_CODED_SUB_BLOCK);
  if (!wild) odds.fill(0.2, contexts.CTX_GREATER1).fill(0.3, contexts.CTX_CBF_LUMA, contexts.CTX_MVD_GREATER0);
  if (wild === 'far') {
    odds.fill(0.9, contexts.CTX_MVD_GREATER0, contexts.CTX_QP_DELTA);
    odds.fill(0.1, contexts.CTX_PRED_MODE, contexts.CTX_PART_MODE);
    odds.fill(0.1, contexts.CTX_ROOT_CBF, contexts.CTX_MERGE_FLAG);
  }
  return odds;
}

/**
 * Random slice data for a picture's segments, as substreams by segment. The parser is given an engine that makes each
 * bin up and encodes it, so every path of the syntax is reached; only another decoder can tell if the parser is right.
 */
export function randomSliceData(picture: CodedPicture, { int, chance }: Random, wild: Wildness) {
  const storage = new PlainParserStorage();
  const parser = new SliceDataParser(storage);
  const bypass = new BinWriter(new Uint8Array(0));
  const odds = oddsByContext(wild);
  const scan = picture.parameters.tiles.rasterToTileScan;
  const segmentEnds = [...picture.segments.slice(1).map(({ address }) => scan[address]), scan.length];
  const segments: number[][][] = [];
  let encoder: CabacEncoder;
  let ctusStarted = 0;
  let terminating: 'subset' | 'pcm' | 'segment' = 'subset';

  const append = (bytes: Uint8Array) =>
    segments
      .at(-1)!
      .at(-1)!
      .push(...bytes);
  const inBypass = (value: number, write: () => void) => {
    write();
    encoder.encodeLog(bypass.takeLog());
    return value;
  };
  const restart = () => (encoder = new CabacEncoder(storage.contexts));
  Object.assign(parser['cabac'], {
    restart,
    checkInsideData() {},
    strayByteCount: () => 0,
    open() {
      segments.push([[]]);
      restart();
    },
    decodeBin(context: number) {
      terminating = 'pcm';
      const bin = chance(odds[context]) ? 1 : 0;
      encoder.encodeLog(Int32Array.of((context << 1) | bin));
      return bin;
    },
    decodeBypass() {
      const bin = int(0, 1);
      return inBypass(bin, () => bypass.writeBypassBits(bin, 1));
    },
    decodeExpGolomb(order: number) {
      // Only QP deltas have order 0. The others are vector differences and levels, which must fit 16 bits.
      const isFar = wild === 'far' && order > 0;
      const value = isFar ? 2 ** 14 - 2 : int(0, order === 0 ? 20 : Math.min(32700, 1 << int(0, wild ? 16 : 3)));
      return inBypass(value, () => bypass.writeExpGolomb(value, order));
    },
    decodeTerminate() {
      const ends = { subset: true, pcm: chance(0.2), segment: segmentEnds.includes(ctusStarted) }[terminating];
      if (ends) append(encoder.terminate());
      else encoder.encodeContinuation();
      if (terminating === 'subset') segments.at(-1)!.push([]);
      terminating = 'pcm';
      return ends;
    },
    readRawSamples(_levels: Int16Array, _first: number, count: number, bitDepth: number) {
      const writer = new BitWriter();
      const base = wild ? 0 : 1 << (bitDepth - 1);
      for (let i = 0; i < count; i++) writer.bits(bitDepth, base + int(0, wild ? (1 << bitDepth) - 1 : base >> 6));
      append(writer.toBytes());
    },
  });
  const [startCtu, finishCtu] = [parser['startCtu'].bind(parser), parser['finishCtu'].bind(parser)];
  parser['startCtu'] = (ctu, address) => {
    ctusStarted++;
    terminating = 'subset';
    startCtu(ctu, address);
    terminating = 'pcm';
  };
  parser['finishCtu'] = (ctu) => {
    terminating = 'segment';
    finishCtu(ctu);
  };

  parser.startPicture(picture);
  for (const ctu = new CodingTreeUnit(); parser.next(ctu););
  return segments.map((substreams) => substreams.map((bytes) => Uint8Array.from(bytes)));
}
