import { faultOf, type StreamError } from '../../../../codec/syntax/stream-error.js';
import type { InputFile } from '../../../files/input-file.js';
import { endOfBitstream, type HevcTrack } from '../hevc-track.js';
import { chooseTrack, findTrack, sequelNotice, withNotices } from '../track-choice.js';
import { heifImages } from './heif-images.js';
import { boxesIn, findBox, framingFault } from './mp4-boxes.js';
import type { Movie } from './mp4-samples.js';
import { type IsoVideo, movieVideos } from './mp4-track.js';

/** The file's movies in turn. Each after the first starts at the ftyp box before it. */
function* moviesOf(file: InputFile): Generator<Movie, undefined> {
  let open: Omit<Movie, 'end'> | undefined;
  let origin = 0;
  for (const box of boxesIn(file, 0, file.sizeBytes)) {
    if (box.type === 'ftyp' && open) origin = box.start;
    if (box.type !== 'moov' || box.end > file.sizeBytes) continue;
    if (open) yield { ...open, end: box.start };

    open = { moov: box, origin };
  }
  if (open) yield { ...open, end: file.sizeBytes };
}

/** Opens an HEVC track or image of an MP4, MOV or HEIF file, or says what the file holds instead. Tracks come first. */
export function openIsoFile(file: InputFile, track?: number): HevcTrack {
  const first = moviesOf(file).next().value;
  const isFragmented = first !== undefined && findBox(file, first.moov, 'mvex') !== undefined;
  const framing = (): StreamError | undefined => framingFault(file, isFragmented);
  const tracks = first ? movieVideos(file, first, framing) : [];
  let images: IsoVideo[] = [];
  const imageFault = faultOf(() => (images = heifImages(file)));
  const fault = tracks.length + images.length === 0 ? (imageFault ?? framing()) : undefined;
  if (fault) throw fault;
  const { video, notices } = chooseTrack(file.name, [...tracks, ...images], track);
  const opened = withNotices(video.open(), notices);
  if (images.includes(video)) return opened;
  return {
    ...opened,
    *nalUnits(events) {
      yield* opened.nalUnits(events);
      let origin = 0;
      for (const movie of moviesOf(file)) {
        const { start } = movie.moov;
        if (start === first?.moov.start) continue;
        if (movie.origin === origin && !isFragmented) {
          events.onNotice(`byte ${start}: a second index (moov box) of the same movie is skipped`);
          continue;
        }
        ({ origin } = movie);
        const choice = findTrack(movieVideos(file, movie, framing), track);
        const sequel = choice && withNotices(choice.video.open(), choice.notices);
        events.onNotice(sequelNotice('movie (moov box)', start, sequel && [opened.frameRate, sequel.frameRate]));
        // A recording of adaptive streaming repeats its movie box in the middle of one stream.
        if (!isFragmented) yield endOfBitstream(start);
        yield* sequel?.nalUnits(events) ?? [];
      }
      const lateFault = framing();
      if (lateFault) throw lateFault;
    },
  };
}
