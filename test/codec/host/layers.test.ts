import { describe, expect, it } from 'vitest';
import { Encoder } from '../../../codec/encoder/encoder.js';
import { DEFAULT_SETTINGS } from '../../../codec/encoder/settings/encoder-settings.js';
import { readPps, readSps, writePps, writeSps } from '../../../codec/extension/headers/extended-sets.js';
import { LayerState } from '../../../codec/host/sequence/layer-state.js';
import { Pps } from '../../../codec/syntax/headers/pps.js';
import { createShortTermRps } from '../../../codec/syntax/headers/short-term-rps.js';
import { createSliceHeader } from '../../../codec/syntax/headers/slice-header.js';
import { PocReset, readPocReset } from '../../../codec/syntax/headers/slice-layers.js';
import type { Sps } from '../../../codec/syntax/headers/sps.js';
import { Dimension } from '../../../codec/syntax/headers/vps-layers.js';
import { readVps, type Vps, writeVps } from '../../../codec/syntax/headers/vps.js';
import { BASE_LAYER } from '../../../codec/syntax/layer.js';
import { nalHeader, NalType, payloadReader, readNalHeader } from '../../../codec/syntax/nal-unit.js';
import { sequence } from '../../support/sequence.js';
import { encodeViews, layeredPictures } from '../../support/views.js';

const clip = { width: 32, height: 16, frames: 5 };
const settings = { gopSize: 2, intraPeriod: 2, qp: 40 };
const stereo = encodeViews(clip, [0, 1], settings, false).nalUnits;

const edited = (type: number, layerId: number, edit: (nal: Uint8Array) => Uint8Array, nalUnits = stereo) =>
  nalUnits.map((nal) => (readNalHeader(nal).type === type && readNalHeader(nal).layerId === layerId ? edit(nal) : nal));

function withVps(edit: (vps: Vps) => void) {
  return edited(NalType.VPS, 0, (nal) => {
    const vps = readVps(payloadReader(nal));
    edit(vps);
    return writeVps(vps);
  });
}

function withUpperSps(edit: (sps: Sps) => void) {
  return edited(NalType.SPS, 1, (nal) => {
    const sps = readSps(payloadReader(nal));
    edit(sps);
    return writeSps(sps, 1);
  });
}

function decoded(nalUnits: Uint8Array[]) {
  const notices: string[] = [];
  const pictures = layeredPictures(nalUnits, { onNotice: (notice) => notices.push(notice) });
  const countOf = (view: number) => pictures.filter(({ layer }) => layer.view === view).length;
  return { pictures, counts: [countOf(0), countOf(1)], notices: notices.join('\n') };
}

describe('the layers of a stream', () => {
  it('share the slots, and number their access units', () => {
    const { pictures } = decoded(stereo);
    expect(
      pictures
        .slice(0, 4)
        .map(({ layer, poc, accessUnit, endsAccessUnit, slot }) => [layer.view, poc, accessUnit, endsAccessUnit, slot]),
    ).toEqual([
      [0, 0, 0, false, 0],
      [1, 0, 0, true, 1],
      [0, 2, 1, false, 2],
      [1, 2, 1, true, 3],
    ]);
    expect(pictures[3].segments[0].slice.refLists[0]).toMatchObject([
      { slot: 2, poc: 2, isLongTerm: true, layer: { view: 0 } },
    ]);
  });

  it('are decoded only as far as the chosen one needs', () => {
    const { nalUnits } = encodeViews({ ...clip, frames: 1 }, [1, 0, 2], { qp: 40 });
    const idsFor = (view: number, isDepth: boolean) =>
      layeredPictures(nalUnits, { layers: { view, isDepth } }).map(({ layer }) => layer.id);
    expect([idsFor(0, false), idsFor(1, false), idsFor(2, true)]).toEqual([[0], [0, 1, 2, 3], [0, 1, 5]]);
  });

  it.each<[string, Uint8Array[], RegExp]>([
    [
      'a damaged VPS extension',
      edited(NalType.VPS, 0, (nal) => nal.subarray(0, 30)),
      /layer 1: VPS extension: it is cut short/,
    ],
    ['no VPS', stereo.filter((nal) => readNalHeader(nal).type !== NalType.VPS), /has not sent VPS 0/],
    ...[Dimension.SPATIAL, Dimension.AUXILIARY].map((dimension): [string, Uint8Array[], RegExp] => [
      dimension === Dimension.SPATIAL ? 'a scalable layer' : 'an alpha layer',
      withVps(
        ({ extension }) => (extension!.dimensionBits[dimension] = extension!.layers[1].scalabilityIds[dimension] = 1),
      ),
      dimension === Dimension.SPATIAL
        ? /layer 1: it is an enhancement layer of scalable HEVC/
        : /layer 1: it is an alpha plane/,
    ]),
    [
      'an alpha layer whose VPS extension is cut short',
      edited(
        NalType.VPS,
        0,
        (nal) => nal.subarray(0, nal.length - 4),
        withVps(
          ({ extension }) =>
            (extension!.dimensionBits[Dimension.AUXILIARY] = extension!.layers[1].scalabilityIds[Dimension.AUXILIARY] =
              1),
        ),
      ),
      /layer 1: it is an alpha plane/,
    ],
    [
      'a depth layer of 3D-HEVC',
      withVps(
        ({ extension }) =>
          (extension!.dimensionBits[Dimension.DEPTH] = extension!.layers[1].scalabilityIds[Dimension.DEPTH] = 1),
      ),
      /layer 1: it is a depth layer of 3D-HEVC/,
    ],
    [
      'a monochrome layer',
      withUpperSps((sps) => (sps.chroma_format_idc = 0)),
      /layer 1 \(view 1\): SPS: chroma format 4:0:0/,
    ],
    [
      'a layer of another size',
      withUpperSps((sps) => (sps.pic_width_in_luma_samples = 64)),
      /it is 64x16, and the base view is 32x16/,
    ],
  ])('leave the base view decodable with %s', (_, nalUnits, notice) => {
    expect(decoded(nalUnits)).toMatchObject({ counts: [5, 0], notices: expect.stringMatching(notice) });
    const { pictures, notices } = sequence(nalUnits);
    expect(pictures).toHaveLength(5);
    // What is wrong with a view shows only once it is decoded.
    expect(notices.join()).toMatch(notice.source.includes('view') ? /^$/ : notice);
  });

  it('take their format from the VPS when their SPS leaves it there', () => {
    const { pictures } = decoded(withUpperSps((sps) => (sps.defersToVps = true)));
    expect(pictures[1]).toMatchObject({
      layer: { view: 1 },
      parameters: { width: 32, height: 16 },
      bufferPictures: pictures[0].bufferPictures,
    });
  });

  it('start one by one, each at a random-access picture of its own', () => {
    const first = stereo.findIndex(
      (nal) => readNalHeader(nal).layerId === 1 && readNalHeader(nal).type === NalType.IDR_N_LP,
    );
    const { pictures, notices } = decoded(stereo.toSpliced(first, 1));
    // POC 1 leads the picture at 2, and needs the one that is lost.
    expect(pictures.filter(({ layer }) => layer.view === 1).map(({ poc }) => poc)).toEqual([2, 4, 3]);
    expect(notices).toMatch(/leading/);
  });

  it('name an inter-view reference that is missing', () => {
    const nalUnits = encodeViews(clip, [0, 1], { gop: 'low-delay', qp: 40 }, false).nalUnits;
    const last = nalUnits.findLastIndex(
      (nal) => readNalHeader(nal).layerId === 0 && readNalHeader(nal).type === NalType.TRAIL_R,
    );
    expect(() => decoded(nalUnits.toSpliced(last, 2))).toThrow(/the picture of view 0 with POC 4 is missing/);
  });

  it('keep the multilayer extension of a PPS', () => {
    const pps = new Pps();
    pps.extensions.extension_present_flag = pps.extensions.multilayer_extension_flag = true;
    Object.assign(pps.multilayer, {
      poc_reset_info_present_flag: true,
      pps_infer_scaling_list_flag: true,
      pps_scaling_list_ref_layer_id: 3,
    });
    expect(readPps(payloadReader(writePps(pps, 1))).multilayer).toEqual(pps.multilayer);
  });
});

describe('a POC reset (F.8.3.1)', () => {
  const { sps, pps, parameters } = new Encoder({ ...clip, bitDepth: 8, display: {} }, DEFAULT_SETTINGS, () => undefined)
    .sets;
  const sets = { sps, pps, parameters, crop: { x: 0, y: 0, width: 32, height: 16 }, display: {} };

  /** After pictures at POC 100, 200 and 300, gives the POC of one with these LSBs, and what 300 has become. */
  function pocsAfter(lsb: number, fields: Partial<PocReset>, deltaPoc: number) {
    const state = new LayerState(() => undefined);
    const begin = (type: number, slice_pic_order_cnt_lsb: number, delta: number, reset?: PocReset) => {
      const header = createSliceHeader({
        slice_pic_order_cnt_lsb,
        shortTermSet: createShortTermRps([{ deltaPoc: delta, used: true }]),
      });
      return state.begin({ nal: nalHeader(type), header, sets, reset }, { onReset() {}, onJoint() {}, onDiscard() {} });
    };
    [100, 200, 300].forEach((poc, slot) => {
      expect(begin(slot === 0 ? NalType.CRA : NalType.TRAIL_R, poc % 256, -100)).toBe(poc);
      state.buffer.add({ slot, poc, layer: BASE_LAYER, crop: sets.crop, display: {} }, false);
    });
    const poc = begin(NalType.TRAIL_R, lsb, deltaPoc, Object.assign(new PocReset(), fields));
    return [poc, state.buffer.find({ poc: poc + deltaPoc, pocMask: -1, isLongTerm: false, used: true })?.slot];
  }

  it.each<[string, number, Partial<PocReset>, number]>([
    ['none', 48, {}, 304],
    ['of the MSBs', 48, { poc_reset_idc: 1 }, 48],
    ['of all bits', 48, { poc_reset_idc: 2 }, 0],
    ['at an earlier picture that was lost', 2, { poc_reset_idc: 3, full_poc_reset_flag: true, poc_lsb_val: 46 }, 2],
  ])('%s keeps the distance to the reference', (_, lsb, fields, expected) => {
    expect(pocsAfter(lsb, fields, -4)).toEqual([expected, 2]);
  });

  it("is read from the slice header's extension", () => {
    const { extension: vps } = readVps(payloadReader(stereo[0]));
    const reset = readPocReset([0b11_000101, 0b1_0010111, 0b0_1111111], true, 8, nalHeader(NalType.TRAIL_R), {
      vps: vps!,
      entry: vps!.layers[1],
    });
    expect(reset).toMatchObject({
      poc_reset_idc: 3,
      poc_reset_period_id: 5,
      full_poc_reset_flag: true,
      poc_lsb_val: 46,
    });
  });
});
