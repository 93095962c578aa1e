/** Where things are in the memory of the SIMD loops, in bytes. A loop may run up to a vector past the end of its data. */
import { STEPS } from '../raster/color.js';
import { AREA, TILE_WIDTH } from '../raster/viewport.js';

let used = 0;
function take(bytes: number): number {
  const at = used;
  used += 64 * Math.ceil((bytes + 16) / 64);
  return at;
}

/** The sRGB byte for each step of linear light. */
export const ENCODED_AT = take(STEPS + 1);
/** The texels of a run of pixels, and white ones. */
export const TEXELS_AT = take(4 * TILE_WIDTH);
export const WHITE_AT = take(4 * TILE_WIDTH);
/**
 * Floats: what a step of a texel's red, green and blue counts for, in steps of linear light, and the shininess. Then
 * all ones if shadows fall on the material.
 */
export const MATERIAL_AT = take(20);

/** The colours of a tile's samples: sample s of pixel p is the word s · AREA + p. */
export const COLORS_AT = take(16 * AREA);
/** Their nearnesses, as floats, and their owners: sample s of pixel p is the word 4p + s. */
export const NEARNESS_AT = take(16 * AREA);
export const OWNERS_AT = take(16 * AREA);
/** The owner of each whole pixel. */
export const SOLE_AT = take(4 * AREA);
/** A list of tags. A tag is 16 times a pixel's number, and a bit for each of its samples that is meant. */
export const FOUND_AT = take(4 * AREA);
/** The integers a, b, c of a triangle's three edges. A sample is inside an edge unless a·x + b·y + c is negative. */
export const EDGES_AT = take(44);
/** The nearness of the near plane. */
export const NEAREST_AT = EDGES_AT + 36;
/** For a loop that has something to tell. */
export const RESULT_AT = EDGES_AT + 40;

/** So many fragments can wait. From the index `PROBES` on are five more: a tile's corners, row by row, and its middle. */
export const CAPACITY = 256;
export const PROBES = CAPACITY + 4;
const words = (): number => take(4 * (PROBES + 8));
/** An array for each property of a fragment. The last three are results. */
export const FRAGMENT = {
  tag: words(),
  texel: words(),
  x: words(),
  y: words(),
  nearness: words(),
  normal: [words(), words(), words()],
  albedo: [words(), words(), words()],
  shininess: words(),
  shadowed: words(),
  diffuse: words(),
  specular: words(),
  color: words(),
};

/** Floats: the viewport's `rays`, and the ambient light. */
export const RAYS_AT = take(44);
export const AMBIENT_AT = RAYS_AT + 36;
/** Where the last of the lights ends. */
export const LIGHTS_END_AT = RAYS_AT + 40;
export const LIGHT = {
  // Floats. The place is the light's position from the eye or, if its rays are parallel, the direction towards it.
  intensity: 0,
  place: 4,
  /** From the origin towards it. */
  axis: 16,
  /** The cosine at which its cone has faded out, and one over how much greater that is where it begins to. */
  outer: 28,
  perPenumbra: 32,
  decay: 36,
  perRange: 40,
  /** The size of a texel of its shadow map [m]; for a light with a position, at a depth of 1. */
  texel: 44,
  // Integers. Without a shadow map it has no faces.
  parallel: 48,
  faceCount: 52,
  /** Where the map is, the bytes of a row, and the texels along a face. */
  map: 56,
  stride: 60,
  side: 64,
  /** Four vectors: each lane's least column and row that a filter has begun at, and its greatest. */
  consulted: 80,
  /** Floats: each face's 3×4 matrix, for points that count from the eye. */
  faces: 144,
  size: 144 + 6 * 48,
};
/** The headlight, and a scene's four others. */
export const LIGHTS_AT = take(5 * LIGHT.size);

/** A pixel's footprint: the texture's level, how far the taps reach, and a row of taps on that level and one on the next. */
export const LEVEL_AT = take(64);
export const REACH_AT = LEVEL_AT + 4;
export const FINE_AT = LEVEL_AT + 8;
export const COARSE_AT = FINE_AT + 24;
/** A row of taps: their count, the first one's offset and the step, in 65536ths of a texel, and each one's weight as a float. */
export const TAPS = { count: 0, x: 4, y: 8, dx: 12, dy: 16, weight: 20 };

/**
 * A texture starts with a header for each level, whose two places count from that header. The table has a word for each
 * square of texels: the number of its block, and in the low byte the least `clear` in it.
 */
export const LEVEL = { lastX: 0, lastY: 4, columns: 8, table: 12, blocks: 16, size: 20 };
/** A block has its square's texels with one more column and row, and then for each texel how much more `clear` it has. */
export const BLOCK_BITS = 3;
export const BLOCK_SIDE = 1 << BLOCK_BITS;
export const BLOCK = { clear: 4 * (BLOCK_SIDE + 1) ** 2, size: 4 * (BLOCK_SIDE + 1) ** 2 + BLOCK_SIDE ** 2 };

/** Rows of a picture, and their Y′, Cb and Cr. */
export const STRIP_PIXELS = 2 ** 16;
export const STRIP_AT = take(4 * STRIP_PIXELS + 64);
export const LUMA_AT = take(STRIP_PIXELS);
export const CB_AT = take(STRIP_PIXELS / 4);
export const CR_AT = take(STRIP_PIXELS / 4);

/** The rest holds shadow maps, and then textures. */
export const IMAGES_AT = used;
