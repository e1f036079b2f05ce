import { errorAt, layerOf, type Layer } from './origin.js';
import { isMapping, type Mapping } from './schema-node.js';
import type { Config } from './schema/index.js';

/** What the encoder's role settles, and why. */
const ENCODER_VALUES = [
  ['codec', 'preset', 'hardware', 'the model can do only the search of the hardware preset'],
  [
    'hardware',
    'integralPath',
    'dram',
    'an encoder needs each recomposed picture twice, to subtract it and to add it back',
  ],
] as const;

/** The value that a config's role gives a dotted key, if it settles that key. */
export function valueByRole({ hardware }: Config, key: string): string | undefined {
  if (hardware.role !== 'encoder') return undefined;
  return ENCODER_VALUES.find(([section, name]) => key === `${section}.${name}`)?.[2];
}

/** Gives the keys that the encoder's role settles their values, and refuses any other. `given` is the config without defaults. */
export function applyRole(config: Config, given: Mapping, layers: readonly Layer[]): Config {
  if (config.hardware.role !== 'encoder') return config;
  if (config.input.stream !== undefined) {
    const advice = 'give it pictures: input.views, input.lenslet or input.scene';
    throw errorAt(layers, 'input.stream', `input.stream is already coded, but hardware.role is encoder; ${advice}`);
  }
  return ENCODER_VALUES.reduce((settled, [section, name, value, reason]) => {
    const key = `${section}.${name}`;
    const keys = given[section];
    const named = layerOf(layers, key) && isMapping(keys) ? keys[name] : undefined;
    if (typeof named === 'string' && named !== value) {
      throw errorAt(layers, key, `${key} is ${named}, but hardware.role is encoder, and ${reason}; leave the key out`);
    }
    return { ...settled, [section]: { ...settled[section], [name]: value } };
  }, config);
}
