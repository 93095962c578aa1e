/** Sorts multibodies into linkages, which equalities tie together, and into systems, which are integrated together. */
import type { Multibody } from '../dynamics/multibody.js';
import { BaseDrive } from './base-drive.js';
import { CoupledSystem } from './coupled-system.js';
import { type Equality, multibodiesOf } from './equality.js';
import { Law } from './law.js';
import { Linkage } from './linkage.js';

interface Component<Edge> {
  /** In breadth-first order, which keeps neighbours near each other in a matrix. */
  readonly multibodies: Multibody[];
  readonly edges: Edge[];
}

/** The connected components of a graph whose edges each join any number of multibodies, or none. */
function components<Edge>(
  edges: readonly Edge[],
  endsOf: (edge: Edge) => readonly Multibody[],
): Component<Edge>[] {
  const edgesAt = new Map<Multibody, Edge[]>();
  for (const edge of edges)
    for (const end of endsOf(edge)) edgesAt.get(end)?.push(edge) ?? edgesAt.set(end, [edge]);
  const seen = new Set<Edge>();
  return edges.flatMap((first) => {
    if (seen.has(first)) return [];
    const [found, reached] = [new Set([first]), new Set<Multibody>()];
    for (const edge of found) {
      seen.add(edge);
      for (const end of endsOf(edge)) {
        if (!reached.has(end)) for (const next of edgesAt.get(end) ?? []) found.add(next);
        reached.add(end);
      }
    }
    return [{ multibodies: [...reached], edges: [...found] }];
  });
}

export function linkagesOf(equalities: readonly Equality[]): Linkage[] {
  return components(equalities, multibodiesOf).map(
    ({ multibodies, edges }) => new Linkage(multibodies, edges),
  );
}

/** By its first law, each system of laws alone. It keeps nothing from step to step, so it outlasts changes to the other bodies. */
const lastSystems = new WeakMap<Law, { readonly laws: readonly Law[]; readonly system: CoupledSystem }>();

export function systemsOf(
  laws: readonly Law[],
  linkages: readonly Linkage[],
  baseDrives: readonly BaseDrive[],
  tolerance: number,
): CoupledSystem[] {
  const moving = (part: Law | Linkage | BaseDrive): readonly Multibody[] =>
    'multibody' in part ? [part.multibody] : part.multibodies.filter(({ tree }) => tree.dofCount > 0);
  const acting = laws.filter((law) => law.own !== undefined || moving(law).length > 0);
  return components([...acting, ...linkages, ...baseDrives], moving).map(({ multibodies, edges }) => {
    const parts = {
      multibodies: multibodies.sort((p, q) => p.id - q.id),
      laws: edges.filter((edge) => edge instanceof Law).sort((p, q) => p.id - q.id),
      linkages: edges
        .filter((edge) => edge instanceof Linkage)
        .sort((p, q) => linkages.indexOf(p) - linkages.indexOf(q)),
      baseDrives: edges.filter((edge) => edge instanceof BaseDrive),
    };
    if (parts.laws.length < edges.length) return new CoupledSystem(parts, tolerance);
    const [first] = parts.laws;
    const last = lastSystems.get(first);
    if (last?.laws.length === parts.laws.length && last.laws.every((law, i) => law === parts.laws[i]))
      return last.system;
    const system = new CoupledSystem(parts, tolerance);
    lastSystems.set(first, { laws: parts.laws, system });
    return system;
  });
}
