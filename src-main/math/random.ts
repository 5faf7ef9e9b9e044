const TWO_32 = 2 ** 32;

/** The finaliser of MurmurHash3: a bijection of 32-bit words in which every bit affects all. */
export function mix(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

/** Hashes whole numbers of up to 53 bits. Each lane is a different hash function. */
function hash(lane: number, seed: number, indices: number[]): number {
  const step = Math.imul(2 * lane + 1, 0x9e3779b9);
  let word = mix(mix(step ^ seed) + Math.floor(seed / TWO_32));
  for (const index of indices) {
    word = mix(mix((word + step) ^ index) + Math.floor(index / TWO_32));
  }
  return word;
}

/** An unsigned 32-bit seed for the stream that `indices` name. */
export function deriveSeed(seed: number, ...indices: number[]): number {
  return hash(4, seed, indices) >>> 0;
}

// The ziggurat of Marsaglia and Tsang (2000): 256 layers of equal area under exp(−x²/2).
const LAYERS = 256;
const TAIL_START = 3.654152885361009;
const LAYER_AREA = 0.004928673233974658;
const bell = (x: number): number => Math.exp(-0.5 * x * x);

/** Layer k reaches out to EDGES[k], and lies wholly under the curve up to EDGES[k + 1]. */
const EDGES = new Float64Array(LAYERS + 1);
EDGES[0] = LAYER_AREA / bell(TAIL_START);
EDGES[1] = TAIL_START;
for (let k = 2; k < LAYERS; k++) {
  EDGES[k] = Math.sqrt(-2 * Math.log(LAYER_AREA / EDGES[k - 1] + bell(EDGES[k - 1])));
}
const HEIGHTS = EDGES.map(bell);
/** Draws that need a second look, each as its place × 256 + its layer. */
const PENDING = new Int32Array(1024);

/** The generator xoshiro128** of Blackman and Vigna. Distinct indices give independent streams. */
export class Random {
  private readonly state = new Int32Array(4);

  constructor(seed: number, ...indices: number[]) {
    for (let lane = 0; lane < 4; lane++) this.state[lane] = hash(lane, seed, indices);
  }

  /** 32 random bits, as a signed integer. */
  bits(): number {
    const state = this.state;
    const second = state[1];
    const third = state[2] ^ state[0];
    const fourth = state[3] ^ second;
    state[0] ^= fourth;
    state[1] = second ^ third;
    state[2] = third ^ (second << 9);
    state[3] = (fourth << 11) | (fourth >>> 21);
    const scaled = Math.imul(second, 5);
    return Math.imul((scaled << 7) | (scaled >>> 25), 9);
  }

  /** Uniform on (0, 1), never at either end. */
  uniform(): number {
    return ((this.bits() >>> 0) + 0.5) / TWO_32;
  }

  normal(): number {
    // The low byte picks the layer, and the other 24 bits a signed place in it.
    const bits = this.bits();
    const layer = bits & (LAYERS - 1);
    const x = ((bits >> 8) + 0.5) * 2 ** -23 * EDGES[layer];
    return Math.abs(x) < EDGES[layer + 1] ? x : this.normalAtEdge(x, layer);
  }

  /** As `normal`, in bulk. The state stays in registers, as the rare draws are finished afterwards. */
  fillNormals(out: Float64Array, count: number = out.length): void {
    for (let start = 0; start < count; start += PENDING.length) {
      const pending = this.fillLayers(out, start, Math.min(start + PENDING.length, count));
      for (let k = 0; k < pending; k++) {
        const at = start + (PENDING[k] >> 8);
        out[at] = this.normalAtEdge(out[at], PENDING[k] & 255);
      }
    }
  }

  /** Returns how many draws it left in PENDING. */
  private fillLayers(out: Float64Array, start: number, end: number): number {
    const state = this.state;
    const edges = EDGES;
    let first = state[0], second = state[1], third = state[2], fourth = state[3]; // prettier-ignore
    let pending = 0;
    for (let at = start; at < end; at++) {
      const scaled = Math.imul(second, 5);
      const bits = Math.imul((scaled << 7) | (scaled >>> 25), 9);
      const shifted = second << 9;
      third ^= first;
      fourth ^= second;
      second ^= third;
      first ^= fourth;
      third ^= shifted;
      fourth = (fourth << 11) | (fourth >>> 21);
      const layer = bits & 255;
      const x = ((bits >> 8) + 0.5) * 2 ** -23 * edges[layer];
      out[at] = x;
      if (Math.abs(x) >= edges[layer + 1]) PENDING[pending++] = ((at - start) << 8) | layer;
    }
    state[0] = first;
    state[1] = second;
    state[2] = third;
    state[3] = fourth;
    return pending;
  }

  /** The rare draw that falls in the tail, or where a layer sticks out of the curve. */
  private normalAtEdge(x: number, layer: number): number {
    if (layer > 0) {
      const height = HEIGHTS[layer] + this.uniform() * (HEIGHTS[layer + 1] - HEIGHTS[layer]);
      return height < bell(x) ? x : this.normal();
    }
    for (;;) {
      const excess = -Math.log(this.uniform()) / TAIL_START;
      if (-2 * Math.log(this.uniform()) > excess * excess) {
        return Math.sign(x) * (TAIL_START + excess);
      }
    }
  }
}
