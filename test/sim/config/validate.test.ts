import { Ajv } from 'ajv';
import { expect, it } from 'vitest';
import { allKeys } from '../../../sim/config/schema-node.js';
import { configSchema } from '../../../sim/config/schema/index.js';
import { complete } from '../../../sim/config/validate.js';
import { UserError } from '../../../sim/user-error.js';

const wholeSchemaAccepts = new Ajv({ strict: false }).compile(configSchema);
const VALUES = [-1, 0, 2, 0.5, 1e12, true, '', 'auto', [], [1, 1], {}, { unknown: 1 }];

const nested = (key: string, value: unknown) =>
  key.split('.').reduceRight((inner, name) => (name === 'N' ? [inner] : { [name]: inner }), value);

it('has defaults that the whole schema accepts, since no run checks them', () => {
  expect(wholeSchemaAccepts(complete(configSchema, {}, []))).toBe(true);
});

it('lets nothing through for any key that the whole schema refuses', () => {
  const outcomes = { accepted: 0, refused: 0 };
  for (const [key] of allKeys(configSchema)) {
    for (const value of VALUES) {
      let filled;
      try {
        filled = complete(configSchema, nested(key, value), []);
      } catch (error) {
        if (!(error instanceof UserError)) throw error;
        outcomes.refused++;
        continue;
      }
      expect(wholeSchemaAccepts(filled), `${key}: ${JSON.stringify(value)}`).toBe(true);
      outcomes.accepted++;
    }
  }
  expect(Math.min(outcomes.accepted, outcomes.refused)).toBeGreaterThan(500);
});
