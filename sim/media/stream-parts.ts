import { createHash } from 'node:crypto';
import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import {
  codePartHeader,
  kindOfUnit,
  type Part,
  type PartHeader,
  PARTS,
  readUnit,
  unwrapResidual,
} from '../../codec/extension/integral/units.js';
import { AnnexBSplitter } from '../../codec/syntax/annex-b.js';
import { isFirstSlice, isSliceSegment, NalType } from '../../codec/syntax/nal-unit.js';
import type { RawNalUnit } from '../../codec/syntax/raw-nal-unit.js';
import { faultOf } from '../../codec/syntax/stream-error.js';
import { type InputFile, openInputFile } from '../files/input-file.js';
import { UserError } from '../user-error.js';
import { byteStreamUnits, streamInFile, type StreamOptions, type StreamSource } from './stream-source.js';

const HEAD_BYTES = 64;
const CONTENTS: Record<Part, string> = { views: 'views', residual: 'residual', capture: 'capture parameters' };

/** The file of a part, given the views' file: `a.hevc`, `a.residual.hevc`, `a.capture.hevc`. */
export function partPath(viewsPath: string, part: Part): string {
  const extension = extname(viewsPath);
  return part === 'views'
    ? viewsPath
    : `${viewsPath.slice(0, viewsPath.length - extension.length)}.${part}${extension}`;
}

function headerOf(file: InputFile): PartHeader | undefined {
  const splitter = new AnnexBSplitter();
  const first = [...splitter.push(file.read(0, HEAD_BYTES)), ...splitter.end()].at(0);
  let header: PartHeader | undefined;
  if (first && kindOfUnit(first.bytes) === 'header') faultOf(() => (header = readUnit(first.bytes, codePartHeader)));
  return header;
}

/**
 * Opens a stream, or `-` for standard input. If it is a part of a split integral image, the other parts are found
 * beside it and joined to it, unless `viewsOnly`. A UserError says what the file holds if that is not HEVC.
 */
export async function openStream(path: string, options: StreamOptions = {}, viewsOnly = false): Promise<StreamSource> {
  const given = await openInputFile(path);
  const header = headerOf(given);
  if (!header || header.partCount === 1 || (viewsOnly && header.part === 'views')) return streamInFile(given, options);
  const files: InputFile[] = [];
  try {
    const viewsPath = path.replace(
      new RegExp(`\\.${header.part}(?=(\\.[^./]*)?$)`),
      header.part === 'views' ? '$&' : '',
    );
    for (const part of PARTS.slice(0, header.partCount))
      files.push(
        part === header.part
          ? given
          : await openPart(given, header, part, path === '-' ? undefined : partPath(viewsPath, part)),
      );
    return joinParts(streamInFile(files[0], options), files);
  } catch (error) {
    for (const file of new Set([given, ...files])) file.close();
    throw error;
  }
}

async function openPart(
  given: InputFile,
  wanted: PartHeader,
  part: Part,
  path: string | undefined,
): Promise<InputFile> {
  const start = `${given.name} holds the ${CONTENTS[wanted.part]} of a split integral image`;
  const advice = wanted.part === 'views' ? '; decode --view 0 gives the base view alone' : '';
  if (path === undefined) throw new UserError(`${start}, whose other parts cannot be found from a pipe${advice}`);
  if (!existsSync(path))
    throw new UserError(`${start}, and the file of its ${CONTENTS[part]}, ${path}, is missing${advice}`);
  const file = await openInputFile(path);
  const header = headerOf(file);
  if (header?.part === part && header.streamId === wanted.streamId) return file;
  file.close();
  const cause = header?.part === part ? 'belongs to another encoding' : `does not hold its ${CONTENTS[part]}`;
  throw new UserError(`${start}, and ${path} ${cause}`);
}

/** The NAL units of a residual's file, an access unit at a time. */
function* residualGroups(file: InputFile): Generator<RawNalUnit[], undefined> {
  let group: RawNalUnit[] = [];
  let hasSlice = false;
  for (const unit of byteStreamUnits(file)) {
    const inner = kindOfUnit(unit.bytes) === 'residual' ? unwrapResidual(unit.bytes) : undefined;
    const continues =
      inner && (isSliceSegment(inner[0] >> 1) ? !isFirstSlice(inner) : inner[0] >> 1 === NalType.SUFFIX_SEI);
    if (hasSlice && !continues) {
      yield group;
      [group, hasSlice] = [[], false];
    }
    hasSlice ||= inner !== undefined && isFirstSlice(inner);
    group.push(unit);
  }
  yield group;
}

/** The stream as it would be in one file. Byte offsets are those of each unit's own file. */
function joinParts(views: StreamSource, files: readonly InputFile[]): StreamSource {
  return {
    ...views,
    name: files.map(({ name }) => name).join(' + '),
    sizeBytes: files.reduce((sum, { sizeBytes }) => sum + sizeBytes, 0),
    paths: files.map(({ name }) => name),
    async *nalUnits(events) {
      const residuals = residualGroups(files[1]);
      const captures = files.length > 2 ? byteStreamUnits(files[2]) : undefined;
      function* nextResidual(): Generator<RawNalUnit> {
        for (const unit of residuals.next().value ?? []) {
          // Each random-access point has a header and the capture parameters in their own file.
          for (let count = 0; captures && count < 2 && kindOfUnit(unit.bytes) === 'header'; count++) {
            const next = captures.next();
            if (!next.done) yield next.value;
          }
          yield unit;
        }
      }
      let hasViews = false;
      for await (const unit of views.nalUnits(events)) {
        const isFirst = isFirstSlice(unit.bytes);
        if (hasViews && (isFirst || kindOfUnit(unit.bytes) === 'header')) {
          yield* nextResidual();
          hasViews = false;
        }
        hasViews ||= isFirst;
        yield unit;
      }
      yield* nextResidual();
    },
    sha256: () => files.reduce((hash, file) => hash.update(file.sha256()), createHash('sha256')).digest('hex'),
    close: () => files.forEach((file) => file.close()),
  };
}
