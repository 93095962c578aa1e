import { readFileSync } from 'node:fs';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { distPath } from '../../../project/node/files/paths.js';
import { onlyIfTouched } from './default-settings.js';

const schemas: Record<string, { schema: object }> = JSON.parse(
  readFileSync(distPath('lab', 'schemas.json'), 'utf8'),
);
const validator = new (onlyIfTouched(
  class {
    validateData = () => 'validated';
  },
))();

test("untouched settings get the defaults that JupyterLab's validator would give them", () => {
  expect(Object.keys(schemas).length).toBeGreaterThan(30);
  for (const { schema } of Object.values(schemas)) {
    const [plugin, composite] = [{ raw: '{}', schema, data: {} }, {}];
    expect(new Ajv({ useDefaults: true, strict: false }).validate(schema, composite)).toBe(true);
    expect([validator.validateData(plugin), plugin.data]).toEqual([null, { composite, user: {} }]);
  }
});

test('any others are validated', () => {
  expect(validator.validateData({ raw: '{ "theme": 1 }', schema: {}, data: {} })).toBe('validated');
});
