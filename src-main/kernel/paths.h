// Monte Carlo paths, a vector of them at a time. pricing/paths/loops.ts does the same plainly.

typedef Traits<float>::Bits Words;
typedef int32_t Integers __attribute__((vector_size(kVectorBytes)));
constexpr int kPathLanes = kLanes<float>;

// JavaScript's arrays are aligned to their elements alone.
INLINE Vec<float> load(const float* numbers) {
  Vec<float> lanes;
  memcpy(&lanes, numbers, sizeof lanes);
  return lanes;
}

INLINE void store(float* numbers, Vec<float> lanes) { memcpy(numbers, &lanes, sizeof lanes); }

INLINE Words mixed(Words word) {
  word = (word ^ (word >> 16)) * 0x85ebca6bu;
  word = (word ^ (word >> 13)) * 0xc2b2ae35u;
  return word ^ (word >> 16);
}

// The nested scrambling of math/sobol.ts.
INLINE Words scrambled(Words word, uint32_t shift, uint32_t factor) {
  word ^= word * 0x3d20adeau;
  word = (word + shift) * (factor | 1);
  word ^= word * 0x05526c56u;
  word ^= word * 0x53a22864u;
  word = ((word >> 1) & 0x55555555u) | ((word & 0x55555555u) << 1);
  word = ((word >> 2) & 0x33333333u) | ((word & 0x33333333u) << 2);
  word = ((word >> 4) & 0x0f0f0f0fu) | ((word & 0x0f0f0f0fu) << 4);
  word = ((word >> 8) & 0x00ff00ffu) | ((word & 0x00ff00ffu) << 8);
  return (word >> 16) | (word << 16);
}

// The chance beyond word / 2³² on its nearer side, where a float keeps its precision.
INLINE Vec<float> tailOf(Words word) {
  const Integers folded = (Integers)word ^ ((Integers)word >> 31);
  return (__builtin_convertvector(folded, Vec<float>) + 0.5f) * 0x1p-32f;
}

// −ln(4·tail·(1 − tail))
INLINE Vec<float> depthOf(Words word) {
  const Vec<float> tail = tailOf(word);
  const Words product = (Words)(4 * tail * (1 - tail));
  const Vec<float> mantissa = (Vec<float>)((product & 0x007fffffu) | 0x3f800000u);
  const Vec<float> exponent = __builtin_convertvector((Integers)(product >> 23) - 127, Vec<float>);
  // Chebyshev's interpolant of −ln on [1, 2], about the middle. It is within 4e-8.
  constexpr float terms[] = {0.00600660505f, -0.0102381798f, 0.0144105529f,
                             -0.0259697921f, 0.0493983836f,  -0.0987914454f,
                             0.222221926f,   -0.666666176f,  -0.405465108f};
  Vec<float> sum = splat(terms[0]);
  UNROLL for (int k = 1; k < 9; k++) sum = sum * (mantissa - 1.5f) + terms[k];
  return sum - 0.69314718f * exponent;
}

// The normal quantile of word / 2³², by the polynomials of Giles (2012), "Approximating the erfinv
// function".
INLINE Vec<float> normalOf(Words word, Vec<float> depth) {
  constexpr float centre[] = {2.81022636e-08f,  3.43273939e-07f, -3.5233877e-06f,
                              -4.39150654e-06f, 0.00021858087f,  -0.00125372503f,
                              -0.00417768164f,  0.246640727f,    1.50140941f};
  constexpr float wing[] = {-0.000200214257f, 0.000100950558f, 0.00134934322f,
                            -0.00367342844f,  0.00573950773f,  -0.0076224613f,
                            0.00943887047f,   1.00167406f,     2.83297682f};
  const Vec<float> tail = tailOf(word);
  // Two of Newton's steps give the inverse root, with no division.
  Vec<float> inverse = (Vec<float>)(0x5f375a86u - ((Words)depth >> 1));
  UNROLL for (int k = 0; k < 2; k++) inverse *= 1.5f - 0.5f * depth * inverse * inverse;
  const Vec<float> root = depth * inverse;
  const auto isCentral = depth < 5;
  const Vec<float> at = isCentral ? depth - 2.5f : root - 3;
  Vec<float> sum = {};
  UNROLL for (int k = 0; k < 9; k++) sum = sum * at + (isCentral ? splat(centre[k]) : splat(wing[k]));
  return (Vec<float>)((Words)(sum * (2 * tail - 1) * 1.41421356f) ^ (word & 0x80000000u));
}

// Short loops, one after another, let the processor work on several vectors at once.
static void fillNormals(const uint32_t* source, uint32_t first, int paths, float* out) {
  const uint32_t* directions = source + 3;
  alignas(64) Words words[kMostBlockPaths / kPathLanes];
  const int vectors = paths / kPathLanes;
  Words lanes;
  for (int lane = 0; lane < kPathLanes; lane++) lanes[lane] = lane;
  if (source[0]) {
    uint32_t common = 0;
    for (int bit = 4; bit < 32 && first >> bit; bit++) common ^= -(first >> bit & 1) & directions[bit];
    words[0] = common + Words{};
    int bit = 0;
    for (; 1 << bit < kPathLanes; bit++) words[0] ^= -(lanes >> bit & 1) & directions[bit];
    for (int filled = 1; filled < vectors; filled *= 2, bit++) {
      for (int v = 0; v < filled; v++) words[filled + v] = words[v] ^ directions[bit];
    }
    for (int v = 0; v < vectors; v++) words[v] = scrambled(words[v], source[1], source[2]);
  } else {
    for (int v = 0; v < vectors; v++) {
      words[v] = mixed(mixed(lanes + (first + v * kPathLanes + source[1])) ^ source[2]);
    }
  }
  for (int v = 0; v < vectors; v++) store(out + v * kPathLanes, depthOf(words[v]));
  for (int v = 0; v < vectors; v++) {
    store(out + v * kPathLanes, normalOf(words[v], load(out + v * kPathLanes)));
  }
}

// One step of the bridge for one asset, on a few vectors at once so that they share each loading.
constexpr int kBridged = 4;
template <int vectors>
INLINE void bridge(const DrawJob& job, int step, int asset, size_t row) {
  const int32_t* link = job.links + 3 * step;
  float* own = job.motions + asset * job.paths;
  float *middle = own + link[0] * row, *left = own + link[1] * row, *right = own + link[2] * row;
  const float* weights = job.weights + 3 * step;
  const float leftWeight = weights[0], rightWeight = weights[1], deviation = weights[2];
  for (int p = 0; p < job.paths; p += vectors * kPathLanes) {
    Vec<float> noise[vectors] = {};
    for (int f = 0; f < job.factors; f++) {
      const float loading = job.loadings[asset * job.factors + f];
      const float* normals = job.normals + f * job.paths + p;
      UNROLL for (int v = 0; v < vectors; v++) noise[v] += loading * load(normals + v * kPathLanes);
    }
    UNROLL for (int v = 0; v < vectors; v++) {
      const int at = p + v * kPathLanes;
      const Vec<float> mean = leftWeight * load(left + at) + rightWeight * load(right + at);
      store(middle + at, mean + deviation * noise[v]);
    }
  }
}

static void drawMotions(const DrawJob& given) {
  const DrawJob job = given;  // A copy cannot be changed by the stores below, so it stays in registers.
  const int paths = job.paths, factors = job.factors;
  const size_t row = size_t(job.assets) * paths;
  for (int s = 0; s < job.steps; s++) {
    for (int f = 0; f < factors; f++) {
      fillNormals(job.sources + (size_t(s) * factors + f) * kSourceWords, job.first, paths,
                  job.normals + f * paths);
    }
    for (int i = 0; i < job.assets; i++) {
      if (paths < kBridged * kPathLanes) bridge<1>(job, s, i, row);
      else bridge<kBridged>(job, s, i, row);
    }
  }
}

typedef uint64_t Pairs __attribute__((vector_size(2 * kVectorBytes), aligned(64), may_alias));

// Copies the intercept and the slope of the table's cell under each y. Whole rows are fetched before
// any is used, as a vector cannot be loaded from stores that are still in flight.
HOT void lookUp(const float* table, int cells, const float* y, int paths, uint64_t* pairs) {
  alignas(64) uint32_t places[kMostBlockPaths];
  const Vec<float> last = splat(float(cells - 1));
  const float origin = table[0], density = table[1];
  for (int p = 0; p < paths; p += kPathLanes) {
    Vec<float> place = (load(y + p) - origin) * density;
    place = place > 0 ? place : Vec<float>{};
    const Integers cell = __builtin_convertvector(place < last ? place : last, Integers);
    memcpy(places + p, &cell, sizeof cell);
  }
  for (int p = 0; p < paths; p += 16) {
    UNROLL for (int k = p; k < p + 16; k++) {
      uint64_t pair;
      memcpy(&pair, table + 2 + 2 * size_t(places[k]), sizeof pair);
      asm("" : "+r"(pair));  // Plain loads beat the gather instructions.
      pairs[k] = pair;
    }
  }
}

// Sets `slope`, and returns the lines of `pairs` at y.
INLINE Vec<float> onLines(const uint64_t* pairs, Vec<float> y, Vec<float>& slope) {
  const Pairs& both = *(const Pairs*)pairs;
  slope = (Vec<float>)__builtin_convertvector(both >> 32, Words);
  return (Vec<float>)__builtin_convertvector(both, Words) + slope * y;
}

static void walkPaths(const WalkJob& given) {
  const WalkJob job = given;
  const int paths = job.paths, n = job.assets;
  const size_t tableFloats = 2 + 2 * job.cells;
  alignas(64) float y[kMostBlockPaths], tangent[kMostBlockPaths];
  alignas(64) uint64_t pairs[kMostBlockPaths];
  Vec<float> slope;
  for (int i = 0; i < n; i++) {
    for (int p = 0; p < paths; p++) y[p] = job.starts[i], tangent[p] = 1;
    const float* before = job.motions + i * paths;
    size_t written = size_t(i) * paths;
    for (int m = 0; m < job.moves; m++) {
      const int32_t* move = job.program + 3 * m;
      const size_t own = size_t(m) * n + i;
      const float* numbers = job.numbers + 3 * own;
      const float noise = numbers[0], escrow = numbers[1], scale = numbers[2];
      const float* after = job.motions + (size_t(move[0]) * n + i) * paths;
      lookUp(job.tables + (size_t(move[1]) * n + i) * tableFloats, job.cells, y, paths, pairs);
      for (int p = 0; p < paths; p += kPathLanes) {
        const Vec<float> drifted = onLines(pairs + p, load(y + p), slope);
        store(y + p, drifted + noise * (load(after + p) - load(before + p)));
        store(tangent + p, load(tangent + p) * slope);
        if (!job.trace) continue;
        store(job.trace + 2 * own * paths + p, drifted);
        store(job.trace + (2 * own + 1) * paths + p, load(tangent + p));
      }
      before = after;
      if (move[2] < 0) continue;
      lookUp(job.tables + (size_t(move[2]) * n + i) * tableFloats, job.cells, y, paths, pairs);
      for (int p = 0; p < paths; p += kPathLanes) {
        const Vec<float> x = onLines(pairs + p, load(y + p), slope);
        store(job.logs + written + p, x);
        store(job.levels + written + p, escrow + scale * exponential<float>(x < 60 ? x : splat(60.f)));
        store(job.tangents + written + p, load(tangent + p) * slope);
      }
      written += size_t(n) * paths;
    }
  }
}
