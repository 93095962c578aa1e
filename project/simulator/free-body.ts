/** Every load on one link, by name: its free-body diagram. */
import { DynlabError } from '../checks/error.js';
import { PRINTERS, withUnits } from '../display/quantities.js';
import { Gear } from '../engine/connections/gear.js';
import { frictionEffort } from '../engine/constraints/joint-rows.js';
import { Attraction } from '../engine/coupling/attraction.js';
import { Drag } from '../engine/coupling/drag.js';
import type { Equality } from '../engine/coupling/equality.js';
import type { Law } from '../engine/coupling/law.js';
import type { Part } from '../engine/dynamics/attachment.js';
import { placed } from '../engine/dynamics/inertia.js';
import { Divergence } from '../engine/dynamics/multibody.js';
import { apply, fromLocal, toLocal } from '../math/frame.js';
import { add, addScaled, cross, dot, norm, scale, sub, type Vec3, ZERO } from '../math/vector.js';
import {
  accelerationField,
  isHeld,
  multipliersOf,
  type OutsideLoad,
  outsideLoads,
  wrenchOn,
} from './analysis/acceleration.js';
import type { FreeBody, FreeBodyLoad } from './free-body-types.js';
import type { Link } from './link.js';
import { frozen } from './state.js';

type Joint = Link['body']['joints'][number];

/** Points of contact whose normals' cosine is above this lie on one face. */
const SAME_FACE = 0.9998;

/** A link of a body that has no other goes by the body's name. */
function nameOf(link: Link): string {
  return link.body.links.length === 1 ? link.body.name : link.name;
}

/** The points of one face make one normal force, at their centre of pressure, and one friction there. */
function contactLoads(link: Link, loads: readonly OutsideLoad[]): FreeBodyLoad[] {
  const faces: { collider: number; other: Part; normal: Vec3; points: (OutsideLoad & { normal: Vec3 })[] }[] =
    [];
  for (const load of loads) {
    if (load.source.kind !== 'contact') continue;
    const { collider, other, normal } = load.source;
    const face = faces.find(
      (each) =>
        each.collider === collider &&
        each.other.multibody === other.multibody &&
        each.other.link === other.link &&
        dot(each.normal, normal) > SAME_FACE,
    );
    if (face) face.points.push({ ...load, normal });
    else faces.push({ collider, other, normal, points: [{ ...load, normal }] });
  }
  return faces.flatMap(({ other, points }) => {
    const pushes = points.map(({ force, normal }) => dot(force, normal));
    const total = pushes.reduce((sum, push) => sum + Math.abs(push), 0);
    const point = points.reduce(
      (sum, each, i) =>
        addScaled(sum, each.point, total > 0 ? Math.abs(pushes[i]) / total : 1 / points.length),
      ZERO,
    );
    const normal = points.reduce((sum, each, i) => addScaled(sum, each.normal, pushes[i]), ZERO);
    const whole = points.reduce((sum, each) => add(sum, each.force), ZERO);
    const torque = points.reduce(
      (sum, each) => add(add(sum, each.couple), cross(sub(each.point, point), each.force)),
      ZERO,
    );
    const from = nameOf(link.body.registry.link(other));
    return [
      { name: `normal force from ${from}`, kind: 'normal', force: normal, point, torque: ZERO },
      { name: `friction from ${from}`, kind: 'friction', force: sub(whole, normal), point, torque },
    ];
  });
}

function nameBond(link: Link, bond: Equality | Law): Pick<FreeBodyLoad, 'name' | 'kind'> {
  const connection = link.body.context.shared.connections.get(bond);
  if (connection === undefined) {
    const system = link.body.context.shared.systems.get(bond as Law);
    const name = bond instanceof Drag ? 'drag' : bond instanceof Attraction ? 'attraction' : 'force law';
    return { name: system?.name ?? name, kind: 'law' };
  }
  const ends = connection.ends.map(({ part }) => part && link.body.registry.link(part));
  if (!ends.includes(link)) return { name: connection.type, kind: 'connection' };
  const other = ends[0] === link ? ends[1] : ends[0];
  return { name: `${connection.type} to ${other ? nameOf(other) : 'world'}`, kind: 'connection' };
}

/** What acts on a joint's child along its one coordinate, besides a limit, a mimic or a system [N or N·m]. */
function effortsIn(
  joint: Joint,
  index: number,
): (Pick<FreeBodyLoad, 'name' | 'kind'> & { effort: number })[] {
  const { multibody, record, shared } = joint.child.body.context;
  const { equations, state, tree } = multibody;
  const slot = tree.joints[index];
  if (slot.dofCount !== 1) return [];
  const { stiffness, rest, damping, friction } = multibody.joints[index];
  const dof = slot.firstDof;
  const applied = (record.stepped ? equations.lastApplied : equations.applied).values[dof];
  const label = (record.stepped ? shared.lastLoads : shared.loads).find(
    (load) => load.slot === slot && load.label,
  )?.label;
  const [driven, motor] = [shared.world.drives.get(slot), shared.world.motors.get(slot)];
  const at = `at ${joint.name}`;
  const efforts = [
    [
      applied !== 0,
      'applied',
      label ?? `applied ${joint.type === 'prismatic' ? 'force' : 'torque'} ${at}`,
      applied,
    ],
    [driven ?? motor, 'motor', `${driven ? 'drive' : 'motor'} ${at}`, joint.motorEffort],
    [stiffness > 0, 'spring', `spring ${at}`, -stiffness * (state[slot.firstPosition] - rest)],
    [damping > 0, 'damper', `damper ${at}`, -damping * state[tree.positionCount + dof]],
    [friction > 0, 'friction', `friction ${at}`, frictionEffort(multibody, dof)],
  ] as const;
  const gears = shared.world.cache.equalities.flatMap((gear) => {
    const side = gear instanceof Gear ? gear.joints.findIndex((each) => each.slot === slot) : -1;
    if (side < 0) return [];
    const effort = multipliersOf(shared, gear)[0] * (side === 0 ? -(gear as Gear).ratio : 1);
    return [{ name: `gear ${at}`, kind: 'connection' as const, effort }];
  });
  return [
    ...efforts.filter(([acts]) => acts).map(([, kind, name, effort]) => ({ name, kind, effort })),
    ...gears,
  ];
}

/** `side` is 1 for what the joint's child feels, and −1 for its parent. */
function jointLoads(
  joint: Joint,
  index: number,
  side: number,
  wrench: { force: Vec3; torque: Vec3 },
): FreeBodyLoad[] {
  const point = joint.child.pose().position;
  const efforts = effortsIn(joint, index).map(({ effort, ...name }): FreeBodyLoad => {
    const load = scale(joint.axis, side * effort);
    return joint.type === 'prismatic'
      ? { ...name, force: load, point, torque: ZERO }
      : { ...name, force: ZERO, point, torque: load };
  });
  const [force, torque] = (['force', 'torque'] as const).map((key) =>
    efforts.reduce((rest, effort) => sub(rest, effort[key]), scale(wrench[key], side)),
  );
  return [{ name: `joint ${joint.name}`, kind: 'joint', force, point, torque }, ...efforts];
}

function readNow(link: Link): FreeBody {
  const { body, part } = link;
  const { context } = body;
  const { multibody } = context;
  const { inertial, linearAirResistance, angularAirResistance } = multibody.links[part.link];
  const { mass, center, inertia } = placed(inertial, multibody.linkFrame(part.link));
  const { gravity } = multibody.equations;
  const [outside, field] = [outsideLoads(context), accelerationField(context)];
  const own = outside.filter((load) => load.part.link === part.link);
  const omega = multibody.kinematics.omega(part.node);
  const wrenchAt = (child: Link) => wrenchOn(context, child.part.link, outside, field);

  const loads: FreeBodyLoad[] = [];
  if (mass * norm(gravity) > 0)
    loads.push({ name: 'weight', kind: 'weight', force: scale(gravity, mass), point: center, torque: ZERO });
  loads.push(...contactLoads(link, own));
  if (link === body.base && (body.fixed || body.kinematic)) {
    const { force, torque } = wrenchAt(link);
    loads.push({ name: 'support', kind: 'support', force, point: link.pose().position, torque });
  }
  for (const [index, joint] of body.joints.entries())
    if (joint.child === link || joint.parent === link)
      loads.push(...jointLoads(joint, index, joint.child === link ? 1 : -1, wrenchAt(joint.child)));
  for (const { source, force, point, couple: torque } of own) {
    if (source.kind === 'bond') loads.push({ ...nameBond(link, source.bond), force, point, torque });
    else if (source.kind === 'applied')
      loads.push({ name: source.name, kind: 'applied', force, point, torque });
  }
  if (linearAirResistance + angularAirResistance > 0) {
    const force = scale(multibody.kinematics.velocityAt(part.node, center), -linearAirResistance);
    loads.push({
      name: 'air resistance',
      kind: 'law',
      force,
      point: center,
      torque: scale(omega, -angularAirResistance),
    });
  }
  const { linear, angular } = field(part.node, center);
  return {
    loads,
    force: scale(linear, mass),
    torque: add(apply(inertia, angular), cross(omega, apply(inertia, omega))),
  };
}

/** Contact, limits and motors have forces only once a step has found them, so this takes one and undoes it. */
function readAhead(link: Link): FreeBody {
  const { multibody, shared } = link.body.context;
  shared.ensureRunning('link.freeBody');
  const frame = multibody.linkFrame(link.part.link);
  try {
    return shared.peek(() => {
      const ahead = readNow(link);
      const later = multibody.linkFrame(link.part.link);
      // A point of contact does not turn with a wheel.
      const back = ({ kind, point }: FreeBodyLoad): Vec3 =>
        kind === 'normal' || kind === 'friction'
          ? add(point, sub(frame.position, later.position))
          : fromLocal(frame, toLocal(later, point));
      return { ...ahead, loads: ahead.loads.map((load) => ({ ...load, point: back(load) })) };
    });
  } catch (error) {
    if (!(error instanceof Divergence)) throw error;
    throw new DynlabError(
      'link.freeBody: the motion blows up in the next step, so it has no forces. Call step to learn why.',
    );
  }
}

export function freeBodyOf(link: Link): FreeBody {
  const { multibody, shared } = link.body.context;
  const { ledger } = shared.world;
  const edited = ledger.editing || link.body.registry.bodies.some(({ context }) => !context.record.stepped);
  const { loads, force, torque } =
    edited && isHeld(shared, multibody, false) ? readAhead(link) : readNow(link);
  const uses = new Map<string, number>();
  const numbered = loads.map((load) => {
    const use = (uses.get(load.name) ?? 0) + 1;
    uses.set(load.name, use);
    const name = use === 1 ? load.name : `${load.name} (${use})`;
    const vectors = { force: frozen(load.force), point: frozen(load.point), torque: frozen(load.torque) };
    return Object.freeze(withUnits(PRINTERS.load, { name, kind: load.kind, ...vectors }));
  });
  return { loads: numbered, force, torque };
}
