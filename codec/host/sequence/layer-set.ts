import type { HeldPicture } from '../../extension/slice-views.js';
import { compactionProblem } from '../../extension/tools/motion-policy.js';
import type { SliceHeader } from '../../syntax/headers/slice-header.js';
import type { VpsExtension } from '../../syntax/headers/vps-extension.js';
import { BASE_LAYER, type Layer, type LayerChoice } from '../../syntax/layer.js';
import type { NalHeader } from '../../syntax/nal-unit.js';
import { faultOf, StreamError } from '../../syntax/stream-error.js';
import type { PictureOutput } from '../coded-picture.js';
import { bufferSizeProblem } from '../size-limits.js';
import { LayerState, type PictureHeading } from './layer-state.js';
import { type DescribedLayer, describeLayers } from './layer-structure.js';
import type { ActiveSets, ParameterSetStore } from './parameter-set-store.js';
import { type InterLayerSet, splitInterLayerSet } from './reference-lists.js';
import { SkippedLayers } from './skipped-layers.js';

/** What the first slice segment settles for a whole picture. */
export interface PictureStart extends PictureHeading {
  readonly layer: Layer;
  readonly accessUnit: number;
  readonly poc: number;
  readonly slot: number;
}

/** The layers being decoded, and the access unit that ties their pictures together. All sub-DPBs share the slots. */
export class LayerSet {
  readonly isBaseOnly: boolean;
  firstSlot = 0;
  private readonly states = new Map<number, LayerState>();
  private layers: DescribedLayer[] = [];
  private vps: VpsExtension | undefined;
  private readonly skipped: SkippedLayers;
  /** The pictures of the current access unit so far. */
  private pictures: PictureStart[] = [];
  private accessUnits = 0;
  private lastLayerId = 0;

  constructor(
    private readonly choice: LayerChoice,
    private readonly emit: (output: PictureOutput) => void,
    private readonly onNotice?: (message: string) => void,
    unchosenCause?: string,
  ) {
    this.skipped = new SkippedLayers(onNotice, unchosenCause);
    this.isBaseOnly = choice !== 'all' && choice.view === 0 && !choice.isDepth;
  }

  /** The slots of the largest sub-DPB. */
  get bufferPictures(): number {
    return Math.max(...[...this.states.values()].map(({ buffer }) => buffer.capacity));
  }

  /** Whether no layer that we decode can follow this one in an access unit. */
  isHighest({ id }: Layer): boolean {
    return id >= (this.layers.at(-1)?.layer.id ?? 0);
  }

  described(layerId: number): DescribedLayer | undefined {
    return this.layers.find(({ layer }) => layer.id === layerId);
  }

  /** Whether this layer's slices are decoded. The first one that is not may get a notice. */
  takes(layerId: number): boolean {
    if (layerId === 0 || this.described(layerId)) return true;
    this.skipped.add(layerId);
    return false;
  }

  stateOf(layerId: number): LayerState {
    const state = this.states.get(layerId) ?? new LayerState(this.emit);
    this.states.set(layerId, state);
    return state;
  }

  hasStartedReferencesOf(layerId: number): boolean {
    if (layerId === 0) return true;
    const references = [BASE_LAYER, ...(this.described(layerId)?.references ?? [])];
    return references.every(({ id }) => !this.stateOf(id).awaitsRandomAccess);
  }

  /** Hears of each picture, decoded or not: layers rise within an access unit. */
  notePicture(layerId: number): void {
    if (layerId <= this.lastLayerId) this.pictures = [];
    this.lastLayerId = layerId;
  }

  /** Activates a picture's parameter sets. An upper layer that we cannot decode from its start is given up. */
  activate(store: ParameterSetStore, { layerId }: NalHeader, ppsId: number): ActiveSets | undefined {
    if (layerId === 0) {
      const sets = store.activate(ppsId);
      this.skipped.vps = store.describeVpsOf(sets.sps);
      if (!this.isBaseOnly) this.adopt(this.skipped.vps.extension);
      return sets;
    }
    const described = this.described(layerId);
    let sets: ActiveSets | undefined;
    const fault = faultOf(() => (sets = this.checked(store.activate(ppsId, described))));
    if (!fault) return sets;
    if (this.stateOf(layerId).lastSets) throw fault;
    this.giveUp(layerId, fault.message);
    return undefined;
  }

  /** Gives a picture its POC and its slot. */
  begin(heading: PictureHeading, byteOffset: number): PictureStart {
    const { layerId } = heading.nal;
    const state = this.stateOf(layerId);
    const accessUnitPoc = this.pictures.at(0)?.poc;
    const poc = state.begin(
      { ...heading, accessUnitPoc },
      {
        onReset: (delta, period) => {
          for (const id of this.vps?.vps_poc_lsb_aligned_flag ? this.dependentsOf(layerId) : []) {
            this.stateOf(id).lowerPocs(delta, period);
          }
        },
        onJoint: (sign) => {
          if (layerId > 0) return;
          this.onNotice?.(`byte ${byteOffset}: this CRA picture is taken to start another clip, since ${sign}`);
          this.restartUpperLayers();
        },
        onDiscard: (count) => {
          const pictures = count === 1 ? '1 decoded picture is' : `${count} decoded pictures are`;
          if (layerId === 0)
            this.onNotice?.(
              `byte ${byteOffset}: ${pictures} dropped before output, as this new sequence asks (C.5.2.2)`,
            );
        },
      },
    );
    if (poc !== accessUnitPoc) {
      this.pictures = [];
      this.accessUnits++;
    }
    state.buffer.makeRoom(poc);
    this.checkBuffers(heading.sets);
    let slot = this.firstSlot;
    while ([...this.states.values()].some(({ buffer }) => buffer.occupies(slot))) slot++;
    const layer = this.described(layerId)?.layer ?? BASE_LAYER;
    return { ...heading, layer, accessUnit: this.accessUnits - 1, poc, slot };
  }

  /** Enters a picture that has just been decoded. */
  end(picture: PictureStart): void {
    const { layer, slot, poc, sets, header } = picture;
    this.pictures.push(picture);
    this.stateOf(layer.id).buffer.add(
      { slot, poc, layer, crop: sets.crop, display: sets.display },
      header.pic_output_flag,
    );
  }

  /** RefPicSetInterLayer0 and RefPicSetInterLayer1 of a slice (G.8.1.3). */
  interLayerSet({ layer, poc }: PictureStart, { interLayerEntries }: SliceHeader): InterLayerSet {
    const active = interLayerEntries.map(({ inter_layer_pred_layer_idc: idc }) => {
      const other = this.described(layer.id)?.references[idc] ?? BASE_LAYER;
      return { layer: other, poc, slot: this.pictures.find((picture) => picture.layer.id === other.id)?.slot };
    });
    return splitInterLayerSet(active, layer.viewId, this.layers.at(0)?.layer.viewId ?? 0);
  }

  /** The reference pictures of all layers. */
  heldPictures(): HeldPicture[] {
    return this.layers.flatMap(({ layer: { id, view, isDepth } }) =>
      (this.states.get(id)?.buffer.references() ?? []).map(({ poc, slot }) => ({ view, isDepth, poc, slot })),
    );
  }

  /** An end of sequence stops its layer, and in the base layer every other one too. */
  endSequence(layerId: number): void {
    for (const [id, state] of this.states) if (layerId === 0 || id === layerId) state.awaitsRandomAccess = true;
  }

  /** Makes every layer above the base layer wait for a random-access picture of its own. */
  restartUpperLayers(): void {
    for (const [id, state] of this.states) {
      if (id === 0) continue;
      state.buffer.flush();
      state.awaitsRandomAccess = true;
    }
  }

  flush(): void {
    for (const { buffer } of this.states.values()) buffer.flush();
  }

  private adopt(vps: VpsExtension | string): void {
    if (vps === this.vps) return;

    this.vps = typeof vps === 'string' ? undefined : vps;
    this.layers = this.vps ? describeLayers(this.vps, this.choice) : [];
    for (const [id, { buffer }] of this.states) {
      if (id === 0 || this.described(id)) continue;
      buffer.flush();
      this.states.delete(id);
    }
  }

  /** Views are decoded only when they are of one size, which is what makes them views rather than scalable layers. */
  private checked(sets: ActiveSets): ActiveSets {
    const base = this.stateOf(0).lastSets?.parameters ?? sets.parameters;
    const { width, height } = sets.parameters;
    if (width === base.width && height === base.height) return sets;
    throw new StreamError(`it is ${width}x${height}, and the base view is ${base.width}x${base.height}`);
  }

  /** The layers share the slots, and with them one layout of the MV memory. */
  private checkBuffers({ parameters }: ActiveSets): void {
    const problem =
      bufferSizeProblem(parameters, this.layers.length, this.bufferPictures) ??
      compactionProblem(parameters.motionPolicy, (this.stateOf(0).lastSets?.parameters ?? parameters).motionPolicy);
    if (problem) throw new StreamError(problem);
  }

  private dependentsOf(layerId: number): number[] {
    const ids = [layerId];
    for (const { layer, references } of this.layers) {
      if (references.some(({ id }) => ids.includes(id))) ids.push(layer.id);
    }
    return ids.slice(1);
  }

  private giveUp(layerId: number, cause: string): void {
    const tell = (id: number, why: string): void => this.skipped.tell(id, why, this.described(id)?.layer);
    tell(layerId, cause);
    const dependents = this.dependentsOf(layerId);
    for (const id of dependents) tell(id, `it depends on layer ${layerId}`);
    this.layers = this.layers.filter(({ layer }) => layer.id !== layerId && !dependents.includes(layer.id));
  }
}
