import type { Design } from '../design/design.js';
import type { FrameTiming, TimingResult } from './timing-result.js';

/** Clocks are searched in steps of this many MHz, up to the highest that a design may have. */
const CLOCK_STEP_MHZ = 0.1;
export const HIGHEST_CLOCK_MHZ = 10_000;

/** A run of access units that must keep a rate by itself. */
export interface Span {
  readonly firstPicture: number;
  readonly pictures: number;
  readonly targetFps: number;
  /** 2 for fields. */
  readonly picturesPerFrame: number;
}

/** How one span stands against its rate. */
export interface SpanVerdict {
  readonly targetFps: number;
  /** Whether the mean rate reaches the target. */
  readonly holds: boolean;
  /** The mean rate over the target, less 1. */
  readonly margin: number;
  /** For one picture. */
  readonly deadlineCycles: number;
  /** The same margin for the slowest picture alone. */
  readonly worstPictureMargin: number;
}

/** How a design stands against a frame rate: the verdict of the span with the least margin, and the worst picture of any. */
export interface RealTime extends SpanVerdict {
  /** Pictures of output buffering, beyond the decoded picture buffer, that hide the slow ones. Null if it does not hold. */
  readonly bufferPictures: number | null;
  /** Found by timing the stream again at other clocks. Null when the DRAM is too slow at any clock. */
  readonly lowestClockMHz: number | null;
  readonly bufferPicturesAtLowestClock: number | null;
}

export function framesIn(
  { frames }: TimingResult,
  { firstPicture, pictures }: Pick<Span, 'firstPicture' | 'pictures'>,
): FrameTiming[] {
  return frames.slice(firstPicture, firstPicture + pictures);
}

/** The cycles that one picture may take. */
export function deadlineOf(
  { targetFps, picturesPerFrame }: Pick<Span, 'targetFps' | 'picturesPerFrame'>,
  clockMHz: number,
): number {
  return (clockMHz * 1e6) / targetFps / picturesPerFrame;
}

export function judgeSpan(timing: TimingResult, clockMHz: number, span: Span): SpanVerdict {
  const frames = framesIn(timing, span);
  const deadlineCycles = deadlineOf(span, clockMHz);
  const margin = (deadlineCycles * frames.length) / frames.reduce((sum, { cycles }) => sum + cycles, 0) - 1;
  const worstPictureMargin = deadlineCycles / frames.reduce((most, { cycles }) => Math.max(most, cycles), 0) - 1;
  return { targetFps: span.targetFps, holds: margin >= 0, margin, deadlineCycles, worstPictureMargin };
}

function judgeSpans(timing: TimingResult, clockMHz: number, spans: readonly Span[]): SpanVerdict {
  return spans
    .map((span) => judgeSpan(timing, clockMHz, span))
    .reduce((a, b) => ({
      ...(b.margin < a.margin ? b : a),
      worstPictureMargin: Math.min(a.worstPictureMargin, b.worstPictureMargin),
    }));
}

/** Pictures arrive one a period and queue for the decoder; each period of delay after the first takes a picture of buffer. */
function bufferPictures(timing: TimingResult, clockMHz: number, spans: readonly Span[]): number {
  let backlog = 0;
  let longestPeriods = 0;
  for (const span of spans) {
    const periodCycles = deadlineOf(span, clockMHz);
    for (const { cycles } of framesIn(timing, span)) {
      backlog += cycles;
      longestPeriods = Math.max(longestPeriods, backlog / periodCycles);
      backlog = Math.max(0, backlog - periodCycles);
    }
  }
  return Math.ceil(longestPeriods) - 1;
}

interface Trial {
  readonly steps: number;
  readonly timing: TimingResult;
}

/**
 * The DRAM does not slow down with the clock, so cycles do not simply scale. Each trial splits its critical path into
 * clocked time and DRAM time, which predicts the next trial; the search ends on a clock that holds, within 1% of one that does not.
 */
function findLowestClock(
  first: TimingResult,
  design: Design,
  spans: readonly Span[],
  retime: (clockMHz: number) => TimingResult,
): Trial | undefined {
  const predict = (timing: TimingResult, clockMHz: number): number => {
    const dramShare = timing.dramCriticalCycles / timing.cycles;
    const shareLeft = 1 + judgeSpans(timing, clockMHz, spans).margin - dramShare;
    return shareLeft > 0 ? (clockMHz * (1 - dramShare)) / shareLeft / CLOCK_STEP_MHZ : Infinity;
  };
  const highest = HIGHEST_CLOCK_MHZ / CLOCK_STEP_MHZ;
  let failing = 0;
  let holding: Trial | undefined;
  let guess = predict(first, design.clockMHz);
  for (;;) {
    const ceiling = holding ? Math.min(holding.steps - 1, Math.ceil(holding.steps / 1.01)) : highest;
    if (failing >= ceiling) return holding;
    const middle = holding ? (failing + ceiling) / 2 : Math.max(4 * failing, design.clockMHz / CLOCK_STEP_MHZ);
    // Aiming a little high makes the trial likely to hold, so that the one 1% below it ends the search.
    const aim = guess > failing && guess <= (holding?.steps ?? highest) ? 1.004 * guess : middle;
    const steps = Math.min(ceiling, Math.max(failing + 1, Math.ceil(aim)));
    const timing = retime(clockOf(steps));
    if (judgeSpans(timing, clockOf(steps), spans).holds) holding = { steps, timing };
    else failing = steps;
    guess = predict(timing, clockOf(steps));
  }
}

function clockOf(steps: number): number {
  return steps / (1 / CLOCK_STEP_MHZ);
}

/** A design holds only if it does in every span. */
export function judgeRealTime(
  timing: TimingResult,
  design: Design,
  spans: readonly Span[],
  retime: (clockMHz: number) => TimingResult,
): RealTime {
  const verdict = judgeSpans(timing, design.clockMHz, spans);
  const lowest = findLowestClock(timing, design, spans, retime);
  return {
    ...verdict,
    bufferPictures: verdict.holds ? bufferPictures(timing, design.clockMHz, spans) : null,
    lowestClockMHz: lowest ? clockOf(lowest.steps) : null,
    bufferPicturesAtLowestClock: lowest ? bufferPictures(lowest.timing, clockOf(lowest.steps), spans) : null,
  };
}
