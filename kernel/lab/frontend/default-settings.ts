/**
 * JupyterLab compiles two validators for each plugin's schema as it starts, which is a tenth of that start. Settings that
 * the user has never touched need none: they are the schema's defaults.
 */

/** The part of a JSON schema that leads to defaults. */
interface Schema {
  $ref?: string;
  default?: unknown;
  properties?: Record<string, Schema>;
  items?: Schema;
}

/** Fills in what `value` lacks, at any depth, as Ajv's `useDefaults` does. */
function withDefaults<T>(root: object, value: T, schema: Schema = root): T {
  if (typeof value !== 'object' || value === null) return value;
  const { $ref, properties = {}, items } = schema;
  if ($ref) {
    const keys = $ref.split('/').slice(1);
    withDefaults(
      root,
      value,
      keys.reduce((part, key) => Reflect.get(part, key), root),
    );
  }
  if (Array.isArray(value)) for (const item of value) withDefaults(root, item, items ?? {});
  else
    for (const [key, property] of Object.entries(properties)) {
      if (Reflect.get(value, key) === undefined && property.default !== undefined)
        Reflect.set(value, key, structuredClone(property.default));
      withDefaults(root, Reflect.get(value, key), property);
    }
  return value;
}

interface Validator {
  validateData(plugin: { raw: string; schema: object; data: object }, populate?: boolean): unknown;
}

/** scripts/build-lab.mjs puts what this returns in the place of JupyterLab's `DefaultSchemaValidator`. */
export const onlyIfTouched = (Full: new () => Validator): (new () => Validator) =>
  class implements Validator {
    #full: Validator | undefined;

    validateData(...[plugin, populate = true]: Parameters<Validator['validateData']>): unknown {
      if (plugin.raw.trim() !== '{}') {
        this.#full ??= new Full();
        return this.#full.validateData(plugin, populate);
      }
      if (populate) plugin.data = { composite: withDefaults(plugin.schema, {}), user: {} };
      return null;
    }
  };
