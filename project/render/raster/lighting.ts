/** The lights of a scene and their shadow maps, set out for ../simd/shine.ts. */
import { normalize, sub } from '../../math/vector.js';
import { PENUMBRA, shadowRegion, type View, type ViewLight } from '../../scene/view.js';
import { AMBIENT_AT, LIGHT, LIGHTS_AT, LIGHTS_END_AT } from '../simd/layout.js';
import { loops } from '../simd/loops.js';
import { type CastingLight, ShadowMap } from './shadow-map.js';
import type { Surface } from './surface.js';

function describe(light: CastingLight, view: View, at: number): void {
  const { floats, ints } = loops();
  const put = (offset: number, ...values: number[]): void => floats.set(values, (at + offset) / 4);
  put(LIGHT.intensity, light.intensity);
  ints[(at + LIGHT.faceCount) / 4] = 0;
  ints[(at + LIGHT.parallel) / 4] = Number(light.kind === 'directional');
  if (light.kind === 'directional') {
    put(LIGHT.place, ...light.direction);
    return;
  }
  const spot = light.kind === 'spot';
  const [outer, inner] = spot ? [Math.cos(light.angle), Math.cos(light.angle * (1 - PENUMBRA))] : [-2, -1];
  put(LIGHT.place, ...sub(light.position, view.position));
  put(LIGHT.axis, ...(spot ? normalize(light.position) : [0, 0, 0]));
  put(LIGHT.outer, outer);
  put(LIGHT.perPenumbra, 1 / (inner - outer));
  put(LIGHT.decay, light.decay);
  put(LIGHT.perRange, light.distance > 0 ? 1 / light.distance : 0);
}

export class Lighting {
  maps: ShadowMap[] = [];
  #spare = new Map<string, ShadowMap>();

  /** The loops have these lights until any other `Lighting` is updated. */
  update(lights: readonly ViewLight[], view: View, surfaces: readonly Surface[]): void {
    const shadowed = surfaces.filter((surface) => surface.shadowed);
    const ground = new Set(shadowed.filter((surface) => isGround(surface, shadowed, view)));
    const maps = new Map<string, ShadowMap>();
    let ambient = 0;
    let at = LIGHTS_AT;
    for (const light of lights) {
      if (light.kind === 'ambient') {
        ambient += light.intensity;
        continue;
      }
      describe(light, view, at);
      if (light.shadow) {
        const name = maps.has(light.kind) ? `second ${light.kind}` : light.kind;
        const isAbove = (surface: Surface): boolean =>
          light.kind === 'directional' ? light.direction[2] > 0 : light.position[2] > surface.max[2];
        const map = this.#spare.get(name) ?? new ShadowMap(light.kind, name);
        map.update(
          light,
          view,
          shadowed.filter((surface) => !(ground.has(surface) && isAbove(surface))),
        );
        map.describe(view, at);
        maps.set(name, map);
      }
      at += LIGHT.size;
    }
    const { floats, ints } = loops();
    floats[AMBIENT_AT / 4] = ambient;
    ints[LIGHTS_END_AT / 4] = at;
    this.#spare = maps;
    this.maps = [...maps.values()];
  }
}

/**
 * Whether a surface is a floor with nothing to be seen beneath it. Lit from above it then shades nothing, and
 * leaving it out keeps the shadow map almost empty, which is what makes shadows cheap.
 */
function isGround(surface: Surface, all: readonly Surface[], view: View): boolean {
  const { min, max, positions } = surface;
  const top = max[2];
  const { radius } = shadowRegion(view);
  if (max[0] - min[0] < radius / 2 || max[1] - min[1] < radius / 2 || view.position[2] <= top) return false;
  const slab =
    surface.solid.shape.kind === 'box' && positions.every((z, i) => i % 3 < 2 || z === top || z === min[2]);
  if (!slab && min[2] < top) return false;
  const isCovered = (other: Surface): boolean =>
    surface.material.opacity === 1 &&
    [0, 1].every((axis) =>
      [other.min[axis], other.max[axis]].every((side) => {
        const eye = view.position;
        const crossing = eye[axis] + ((side - eye[axis]) * (eye[2] - top)) / (eye[2] - other.min[2]);
        return Math.min(side, crossing) >= min[axis] && Math.max(side, crossing) <= max[axis];
      }),
    );
  return all.every((other) => other === surface || other.min[2] >= top - radius / 500 || isCovered(other));
}
