import { existsSync } from 'node:fs';
import type { Picture } from '../../codec/picture/picture.js';
import type { DisplayInfo } from '../../codec/syntax/display-info.js';
import type { InputConfig, ViewConfig } from '../config/schema/input.js';
import { type InputFile, openInputFile } from '../files/input-file.js';
import { allowInterrupt } from '../files/interrupts.js';
import { UserError } from '../user-error.js';
import { ffmpegCommand } from './ffmpeg-command.js';
import { identifyFile } from './file-kind.js';
import { type Footage, roundUpToEven } from './footage/footage.js';
import { openPng, openPngSeries } from './footage/png.js';
import { openRawYuv } from './footage/raw-yuv.js';
import { openY4m } from './footage/y4m.js';
import { isNumbered } from './numbered-path.js';
import { openScene, openSceneDepth } from './scene/scene.js';
import { streamInFile } from './stream-source.js';

const DEFAULT_SCENE_FRAMES = 9;

/** Pictures to encode. */
export interface PictureSource {
  /** The path as it was given, or "scene". */
  readonly name: string;
  /** Even: an odd size is padded. */
  readonly width: number;
  readonly height: number;
  readonly bitDepth: number;
  readonly frameCount: number;
  readonly display: DisplayInfo;
  /** What the user should be told of this input. */
  readonly notices: readonly string[];
  /** A new picture at a time in display order, from the start on each call. */
  pictures(): AsyncIterable<Picture>;
  close(): void;
}

/** Opens the scene, or one of the views, of a config's `input`. Formats are known by content. */
export async function openPictures(input: InputConfig, viewIndex = 0): Promise<PictureSource> {
  if (input.scene) return toSource(openScene(input.scene, input.frames ?? DEFAULT_SCENE_FRAMES, viewIndex), input);
  const view = input.views?.at(viewIndex);
  if (!view) throw new UserError('there are no pictures to encode: give input.views or input.scene');
  return openView(view, viewIndex, input);
}

/** Opens the depth maps of a view, if it has any. Only their luma has a meaning. */
export async function openDepth(input: InputConfig, viewIndex: number): Promise<PictureSource | undefined> {
  const { scene } = input;
  if (scene) {
    const hasDepth = scene.depth ?? scene.views > 1;
    return hasDepth
      ? toSource(openSceneDepth(scene, input.frames ?? DEFAULT_SCENE_FRAMES, viewIndex), input)
      : undefined;
  }
  const { depth, width, height } = input.views?.at(viewIndex) ?? {};
  return depth === undefined ? undefined : openView({ texture: depth, width, height }, viewIndex, input);
}

async function openView(view: ViewConfig, viewIndex: number, input: InputConfig): Promise<PictureSource> {
  const maxFrames = input.frames ?? Infinity;
  const file = isNumbered(view.texture) && !existsSync(view.texture) ? undefined : await openInputFile(view.texture);
  try {
    const footage = file ? openFootage(file, view, maxFrames) : openPngSeries(view.texture, maxFrames, view.bitDepth);
    for (const key of ['width', 'height', 'bitDepth'] as const) {
      if (view[key] === undefined || view[key] === footage[key]) continue;
      throw new UserError(`input.views.${viewIndex}.${key} is ${view[key]}, but ${footage.name} says ${footage[key]}`);
    }
    return toSource(footage, input, file);
  } catch (error) {
    file?.close();
    throw error;
  }
}

function openFootage(file: InputFile, { width, height, bitDepth }: ViewConfig, maxFrames: number): Footage {
  const { format, description, isGuess, holds } = identifyFile(file);
  if (format === 'y4m') return openY4m(file, maxFrames);
  if (format === 'png') return openPng(file, bitDepth);
  // Raw samples may look like anything, so only a signature overrules a given size.
  if (isGuess && width !== undefined && height !== undefined)
    return openRawYuv(file, { width, height, bitDepth: bitDepth ?? 8 });
  const forms = 'footage is Y4M, PNG, or raw YUV with a width and a height beside its texture key';
  const command = (format ?? holds) ? `; ${ffmpegCommand(file.name, 'footage')}` : '';
  const stream = format && holdsHevc(file) ? '; a coded stream goes under input.stream' : '';
  throw new UserError(`${file.name} is ${description}; ${forms}${stream}${command}`);
}

function holdsHevc(file: InputFile): boolean {
  try {
    streamInFile(file);
    return true;
  } catch (error) {
    if (error instanceof UserError) return false;
    throw error;
  }
}

/** The first `input.frames` pictures of some footage. */
export function toSource(footage: Footage, { frames }: InputConfig, file?: InputFile): PictureSource {
  const { name, bitDepth, display } = footage;
  const [width, height] = [footage.width, footage.height].map(roundUpToEven);
  const frameCount = Math.min(footage.frameCount, frames ?? Infinity);
  const notices = [...(footage.notices ?? [])];
  if (width !== footage.width || height !== footage.height) {
    notices.push(
      `${name} is ${footage.width}x${footage.height}; it is padded to ${width}x${height}, as 4:2:0 needs an even size`,
    );
  }
  if (frames !== undefined && frameCount < frames) {
    notices.push(`${name} is short: input.frames asks for ${frames} pictures, and it holds ${frameCount}`);
  }
  async function* pictures(): AsyncGenerator<Picture> {
    for (let index = 0; index < frameCount; index++) {
      await allowInterrupt();
      yield footage.read(index);
    }
  }
  return { name, width, height, bitDepth, frameCount, display, notices, pictures, close: () => file?.close() };
}
