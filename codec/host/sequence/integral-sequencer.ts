import {
  blocksAlong,
  type Capture,
  codeCapture,
  codeRecipe,
  codeShiftMap,
  type IntegralParameters,
  microImagesAlong,
  type ShiftMap,
} from '../../extension/integral/parameters.js';
import { codePartHeader, kindOfUnit, readUnit, type UnitKind, unwrapResidual } from '../../extension/integral/units.js';
import { compactionProblem } from '../../extension/tools/motion-policy.js';
import { BASE_LAYER, type Layer } from '../../syntax/layer.js';
import type { RawNalUnit } from '../../syntax/raw-nal-unit.js';
import { StreamError, within } from '../../syntax/stream-error.js';
import type { CodedPicture, DecoderCommand, PlacedRecomposition } from '../coded-picture.js';
import { Sequencer, type SequencerOptions } from './sequencer.js';

const RESIDUAL_LAYER: Layer = { ...BASE_LAYER, id: 63, isResidual: true };

/**
 * A `Sequencer` that also reads integral images (steps D1 to D5). Their views and their residual are two HEVC streams,
 * each with a sequencer of its own; the residual's slots follow the views', and the whole pictures' follow those.
 * Only the whole pictures are output, as the base layer.
 */
export class IntegralSequencer {
  private views: Sequencer;
  private residual: Sequencer | undefined;
  private commands: DecoderCommand[] = [];
  private capture: Capture | undefined;
  private parameters: IntegralParameters | undefined;
  private shifts: ShiftMap | undefined;
  /** The views that wait for their residual. */
  private decodedViews: CodedPicture[] = [];
  /** Those of whole pictures that wait for output. A residual that was refused has none. */
  private readonly wholeSlots = new Set<number>();
  /** Of each layer. It is known once the first views are. */
  private bufferPictures = 0;
  private firstResidualSlot = 0;
  private pictureCount = 0;
  private accessUnit = -1;
  private earlierAccessUnits = 0;
  /** A fault that came to light while the stream was being ended. */
  private lateFault: StreamError | undefined;

  /** Unless `wantsWhole`, an integral stream is only its views, as it is to any other decoder. */
  constructor(
    private readonly options: SequencerOptions,
    private readonly wantsWhole: boolean,
  ) {
    this.views = new Sequencer(options);
  }

  /** Ask after `finish` too: only then is it known that the last views have no residual. */
  get trailingFault(): StreamError | undefined {
    return this.views.trailingFault ?? this.residual?.trailingFault ?? this.lateFault;
  }

  get whyNoStart(): string | undefined {
    return this.views.whyNoStart;
  }

  push(nal: RawNalUnit): DecoderCommand[] {
    const kind = this.wantsWhole ? kindOfUnit(nal.bytes) : undefined;
    if (kind === undefined) {
      this.takeResidual(this.residual?.endPicture() ?? []);
      this.takeViews(this.views.push(nal));
    } else if (kind === 'residual') {
      this.takeViews(this.views.endPicture());
      this.takeResidual(this.residual?.push({ ...nal, bytes: unwrapResidual(nal.bytes) }) ?? []);
    } else {
      this.takeResidual(this.residual?.endPicture() ?? []);
      within(`integral-image ${kind}`, nal.byteOffset, () => this.readUnit(kind, nal.bytes));
    }
    return this.commands.splice(0);
  }

  finish(): DecoderCommand[] {
    try {
      this.flush();
    } catch (error) {
      if (!(error instanceof StreamError)) throw error;
      this.lateFault = error;
    }
    return this.commands.splice(0);
  }

  /** After damage and `finish`. A fault while finishing may have left either stream with pictures, which are given up. */
  resume(): void {
    for (const sequencer of [this.views, this.residual]) {
      sequencer?.finish();
      sequencer?.resume();
    }
    this.decodedViews = [];
    this.wholeSlots.clear();
    this.lateFault = undefined;
  }

  private flush(): void {
    this.takeResidual(this.residual?.finish() ?? []);
    this.takeViews(this.views.finish());
    this.checkNoViewsWait();
  }

  private readUnit(kind: Exclude<UnitKind, 'residual'>, bytes: Uint8Array): void {
    if (kind === 'header') {
      const { part } = readUnit(bytes, codePartHeader);
      if (!this.residual) this.restart();
      if (part !== 'views') return;
      // A random-access point begins, and damage that is found now does not cost it.
      this.takeViews(this.views.endPicture());
      this.checkNoViewsWait();
    } else if (!this.residual) {
      return;
    } else if (kind === 'capture') {
      this.capture = readUnit(bytes, codeCapture);
    } else if (kind === 'recipe') {
      const { capture } = this;
      if (!capture) throw new StreamError('the capture parameters that it needs have not been sent');
      this.parameters = { ...capture, ...readUnit(bytes, (io) => codeRecipe(io, capture)) };
      this.shifts = undefined;
    } else if (this.parameters) {
      const { shiftLimit } = this.parameters;
      this.shifts = readUnit(bytes, (io) => codeShiftMap(io, shiftLimit, 8 * bytes.length));
    }
  }

  private restart(): void {
    this.flush();
    this.earlierAccessUnits = this.accessUnit + 1;
    this.views = new Sequencer({ ...this.options, layers: 'all' });
    this.residual = new Sequencer();
  }

  private takeViews(commands: readonly DecoderCommand[]): void {
    for (const command of commands) {
      if (command.kind === 'output') {
        if (!this.residual) this.commands.push(command);
      } else if (this.residual) {
        if (command.picture.layer.id === 0) this.checkNoViewsWait();
        this.decodedViews.push(command.picture);
        this.placeResidual(command.picture);
        this.decode(command.picture, { endsAccessUnit: false, isMain: false });
      } else {
        ({ accessUnit: this.accessUnit } = command.picture);
        this.pictureCount++;
        this.commands.push(command);
      }
    }
  }

  /** The views have the first slots. If they come to need more, the residual's pictures so far leave theirs. */
  private placeResidual({ bufferPictures, layer }: CodedPicture): void {
    const firstSlot = Math.max(bufferPictures, this.bufferPictures) * (layer.view + 1);
    if (firstSlot <= this.firstResidualSlot && bufferPictures <= this.bufferPictures) return;
    this.takeResidual(this.residual?.finish() ?? []);
    this.bufferPictures = Math.max(bufferPictures, this.bufferPictures);
    this.firstResidualSlot = Math.max(firstSlot, this.firstResidualSlot);
    this.residual = new Sequencer({ residualFromSlot: this.firstResidualSlot });
  }

  private takeResidual(commands: readonly DecoderCommand[]): void {
    for (const command of commands) {
      if (command.kind === 'output') {
        const { output } = command;
        const slot = output.slot + this.bufferPictures;
        if (this.wholeSlots.delete(slot)) this.commands.push({ kind: 'output', output: { ...output, slot } });
        continue;
      }
      const { picture } = command;
      const recomposition = within('integral image', picture.byteOffset, () => this.recompositionFor(picture));
      this.wholeSlots.add(recomposition.outputSlot);
      this.decode(picture, { layer: RESIDUAL_LAYER, accessUnit: this.accessUnit, recomposition });
    }
  }

  private decode(picture: CodedPicture, changes: Partial<CodedPicture>): void {
    this.accessUnit = changes.accessUnit ?? this.earlierAccessUnits + picture.accessUnit;
    const { accessUnit, bufferPictures } = this;
    const index = this.pictureCount++;
    this.commands.push({ kind: 'decode', picture: { ...picture, index, accessUnit, bufferPictures, ...changes } });
  }

  private checkNoViewsWait(): void {
    const view = this.decodedViews.splice(0).at(0);
    if (view) throw new StreamError(`the integral image of POC ${view.poc} has views but no residual`, view.byteOffset);
  }

  private recompositionFor(residual: CodedPicture): PlacedRecomposition {
    const { parameters, shifts, bufferPictures } = this;
    const views = this.decodedViews.splice(0);
    const { width, height } = residual.crop;
    if (!parameters || !shifts) throw new StreamError(`its ${parameters ? 'shifts have' : 'recipe has'} not been sent`);
    if (views.length !== parameters.views.length || views[0].poc !== residual.poc) {
      const count = views.filter(({ poc }) => poc === residual.poc).length;
      throw new StreamError(`it needs ${parameters.views.length} views of POC ${residual.poc}, and has ${count}`);
    }
    const { microWidth, microHeight, originX, originY, shiftBlock } = parameters;
    if (microWidth > width || microHeight > height)
      throw new StreamError(
        `a micro-image of ${microWidth}x${microHeight} is larger than the ${width}x${height} picture`,
      );
    const columns = blocksAlong(microImagesAlong(width, microWidth, originX), shiftBlock);
    const rows = blocksAlong(microImagesAlong(height, microHeight, originY), shiftBlock);
    if (shifts.columns !== columns || shifts.values.length !== columns * rows)
      throw new StreamError(`its shift map does not have the picture's ${columns}x${rows} blocks`);
    if (residual.bufferPictures > bufferPictures)
      throw new StreamError('its residual keeps more pictures than its views');
    const bitDepth = residual.parameters.bitDepthLuma - 1;
    for (const picture of [residual, ...views]) checkFormat(picture, residual, bitDepth + Number(picture === residual));
    const [{ crop, parameters: coded }] = views;
    const problem = compactionProblem(residual.parameters.motionPolicy, coded.motionPolicy);
    if (problem) throw new StreamError(problem);
    return {
      parameters,
      shifts,
      width,
      height,
      bitDepth,
      viewWidth: crop.width,
      viewHeight: crop.height,
      viewSlots: views.map(({ slot }) => slot),
      codedView: { width: coded.width, height: coded.height, ctbSize: 1 << coded.log2CtbSize },
      outputSlot: residual.slot + bufferPictures,
      spareSlot: this.firstResidualSlot + 2 * bufferPictures,
    };
  }
}

function checkFormat({ parameters, crop }: CodedPicture, residual: CodedPicture, bitDepth: number): void {
  if (parameters.bitDepthLuma !== bitDepth || parameters.bitDepthChroma !== bitDepth)
    throw new StreamError('its residual does not have one bit a sample more than its views');
  if (crop.x > 0 || crop.y > 0) throw new StreamError('its views or its residual are cropped on the left or above');
  if (parameters.width > residual.parameters.width || parameters.height > residual.parameters.height)
    throw new StreamError('its views are larger than the picture');
}
