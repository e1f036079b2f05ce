import { Type, type TProperties, type TSchema } from '@sinclair/typebox';
import { Value } from '@sinclair/typebox/value';

const [number, text, truth] = [Type.Number(), Type.String(), Type.Boolean()];
const index = Type.Integer({ minimum: 1, maximum: 1000 });
const config = Type.Object({});
const notices = Type.Optional(Type.Array(text));
const orNull = (schema: TSchema): TSchema => Type.Union([schema, Type.Null()]);
const optional = (fields: TProperties): TSchema => Type.Optional(Type.Object(fields));
const listOf = (fields: TProperties, minItems = 0): TSchema => Type.Array(Type.Object(fields), { minItems });

/** The fields of a results file that `merge` computes with. It passes all others on as they are. */
export const STORED_SHAPES = {
  head: Type.Object({
    config,
    notices,
    idleKeys: Type.Optional(listOf({ key: text, points: Type.Array(number) })),
    id: text,
    workingFolder: text,
    shard: optional({ index, count: index }),
  }),
  failure: Type.Object({ config, notices, reason: text }),
  report: Type.Object({
    config,
    notices,
    mismatch: orNull(Type.Object({ block: Type.Object({}) })),
    hashes: Type.Object({ failed: number, firstFailure: orNull(text) }),
    stream: Type.Object({ pictures: Type.Integer({ minimum: 1 }) }),
    memory: Type.Object({
      onChipBits: number,
      dramBytes: number,
      mvBytesPerPicture: number,
      blocks: listOf({ name: text, bits: number }),
    }),
    fpga: Type.Object({
      fits: truth,
      resources: listOf({ name: text, used: number, share: orNull(number) }),
      memories: listOf({ name: text, place: text, wastedBits: number }),
    }),
    throughput: optional({ fps: number, cycles: number, bottleneck: text, worstPicture: Type.Object({ fps: number }) }),
    dram: optional({ readBytes: number, writeBytes: number }),
    referenceCache: optional({ hitRate: number }),
    realTime: optional({ holds: truth, lowestClockMHz: orNull(number) }),
    encoding: optional({
      bytes: number,
      bitsPerSecond: number,
      psnrY: Type.Optional(number),
      layers: listOf({ view: number, kind: text, bytes: number, psnrY: number }, 1),
    }),
  }),
};

/** The first field of `value` that does not have its shape, and why. */
export function shapeFault(shape: TSchema, value: unknown): string | undefined {
  const fault = Value.Errors(shape, value).First();
  return fault && `${fault.path.slice(1).replaceAll('/', '.')}: ${fault.message.toLowerCase()}`;
}
