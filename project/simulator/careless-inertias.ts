/** Fills in the inertias that a file lacks, where its body could not be simulated without them, and says so once. */
import { mendInertias } from '../engine/dynamics/mend-inertia.js';
import type { ModelDescription } from '../model/description.js';
import { listNames, subject } from '../model/files/problems.js';

export function withSoundInertias(model: ModelDescription, free: boolean): ModelDescription {
  const result = mendInertias(model, free);
  const doubts = model.inertiaWarnings ?? new Map<string, readonly string[]>();
  const unrelated = model.warnings.filter((text) => !doubts.has(text));
  if (result === undefined)
    return doubts.size > 1 ? { ...model, warnings: [...unrelated, [...doubts.keys()].join('\n')] } : model;
  const { mended } = result;
  // This warning stands for the reader's own about inertias, whose assumptions may no longer hold.
  const others = [...new Set([...doubts.values()].flat())].filter((name) => !mended.includes(name));
  const heavier = model.links.some(
    ({ inertial }, index) => inertial.mass !== result.model.links[index].inertial.mass,
  );
  const warning = [
    `In "${model.name}", ${subject('link', mended)} an inertia that is missing, far too small or impossible, so the body could sink or blow up.`,
    `Assumed that of a uniform solid of each link's shapes, or of a small ball${heavier ? ", and a trace of the heaviest link's mass for a colliding link without any" : ''}.`,
    ...(others.length > 0 ? [`The doubtful inertia of ${listNames(others)} is kept.`] : []),
    'Fill in <inertia>, or load with { keepInertia: true } to use it as written.',
    ...(free &&
    model.links.find(({ name }) => name === model.root)?.inertial.mass === 0 &&
    mended.includes(model.root)
      ? ['If the base should stay in place, load with { fixed: true }.']
      : []),
  ].join(' ');
  return { ...result.model, warnings: [...unrelated, warning] };
}
