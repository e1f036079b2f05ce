import {
  Type,
  type TInteger,
  type TLiteral,
  type TObject,
  type TProperties,
  type TString,
  type TUnion,
} from '@sinclair/typebox';

/** A map of keys that is there even when no file names it, so that its keys take their defaults. */
export function section<T extends TProperties>(description: string, keys: T): TObject<T> {
  return Type.Object(keys, { description, additionalProperties: false, default: {} });
}

/** A map of keys with no default of its own: an item of a list, or a section inside `Type.Optional`. */
export function group<T extends TProperties>(description: string, keys: T): TObject<T> {
  return Type.Object(keys, { description, additionalProperties: false });
}

/** A path, which the loader resolves against the file that names it. In a union, `pattern` tells it from a name. */
export function pathKey(description: string, options: { pattern?: string } = {}): TString {
  return Type.String({ description, minLength: 1, 'x-path': true, ...options });
}

export function integer(description: string, minimum: number, maximum: number, defaultValue?: number): TInteger {
  return Type.Integer({ description, minimum, maximum, ...(defaultValue !== undefined && { default: defaultValue }) });
}

/** One of a few words or numbers. */
export function choice<const T extends string | number>(
  description: string,
  values: readonly T[],
  defaultValue?: NoInfer<T>,
): TUnion<TLiteral<T>[]> {
  const options = defaultValue === undefined ? { description } : { description, default: defaultValue };
  return Type.Union(
    values.map((value) => Type.Literal(value)),
    options,
  );
}
