// The entries of an InstructionSet. Each isa_*.cc includes this inside its own namespace, so that
// no function built for one set can be linked into another. For the same reason nothing here
// uses the standard library's templates.

#include "vectors.h"

#include "activations.h"
#include "products.h"
#include "tile.h"
#include "paths.h"

INLINE size_t adjointVectors(const Shape& shape, int channels) {
  int widest = 1;
  for (int l = 1; l < shape.layers; l++) widest = shape.sizes[l] > widest ? shape.sizes[l] : widest;
  return size_t(widest) * rowStride(channels);
}

static size_t scratchBytes(const Shape& shape, int channels) {
  return 2 * (tileVectors(shape, channels) + adjointVectors(shape, channels)) * kVectorBytes +
         shape.offsets[shape.layers] * sizeof(Quad);
}

// Squares a tile's residuals, and writes their derivatives by the output jets to `adjoint`.
// `following` is the output just past the tile. `carried` is the derivative that a point owes to
// the one before it on its path, and passes from tile to tile.
static void seedAdjoint(const LossJob& job, size_t begin, const Tile<float>& tile, float following,
                        double& carried, double* termSums, Vec<float>* adjoint) {
  constexpr int lanes = kLanes<float>;
  const int channels = job.channels;
  const double bias = job.parameters[job.shape->offsets[job.shape->layers] - 1];
  memset(adjoint, 0, size_t(channels) * tile.columns.groups * kVectorBytes);
  const float* row = job.rows + begin * job.terms * (channels + 2);
  int step = int(begin % job.pathLength);
  for (int p = 0; p < tile.points; p++) {
    const float* jet = pointIn<float>(tile.output, channels, p);
    float* byJet = pointIn<float>(adjoint, channels, p);
    const bool tied = ++step < job.pathLength;
    if (!tied) step = 0;
    const double next =
        bias + (p + 1 < tile.points ? *pointIn<float>(tile.output, channels, p + 1) : following);
    byJet[0] = float(carried);
    carried = 0;
    for (int term = 0; term < job.terms; term++, row += channels + 2) {
      double residual = row[channels] + row[0] * bias + (tied ? row[channels + 1] * next : 0);
      for (int c = 0; c < channels; c++) residual += double(row[c]) * jet[c * lanes];
      termSums[term] += residual * residual;
      const float slope = float(2 * residual);
      for (int c = 0; c < channels; c++) byJet[c * lanes] += slope * row[c];
      if (tied) carried += slope * row[channels + 1];
    }
  }
}

static void lossAndGradient(const LossJob& job, size_t begin, size_t end, void* scratch,
                            double* termSums, float* gradient) {
  const Shape& shape = *job.shape;
  const int parameters = shape.offsets[shape.layers];
  auto* memory = static_cast<Vec<float>*>(scratch);
  Tile<float> tiles[2];
  for (Tile<float>& tile : tiles) placeTile<float>(tile, shape, job.channels, memory);
  Vec<float>* adjoint = memory;
  Vec<float>* spare = adjoint + adjointVectors(shape, job.channels);
  Quad* partial = reinterpret_cast<Quad*>(spare + adjointVectors(shape, job.channels));
  memset(partial, 0, parameters * sizeof(Quad));
  memset(termSums, 0, job.terms * sizeof(double));

  double carried = 0;
  int current = 0;
  bool ahead = false;
  while (begin < end) {
    Tile<float>& tile = tiles[current];
    if (!ahead) forward<float>(job, begin, end, tile);
    // A path that runs on into the next tile needs that tile's first output before this one
    // can go back.
    const size_t next = begin + tile.points;
    ahead = next % job.pathLength != 0;
    if (ahead) forward<float>(job, next, end, tiles[current ^= 1]);
    seedAdjoint(job, begin, tile, tiles[current].output[0][0], carried, termSums, adjoint);
    backward(job, tile, adjoint, spare, partial);
    begin = next;
  }
  const float* lanes = reinterpret_cast<const float*>(partial);
  for (int i = 0; i < parameters; i++) {
    gradient[i] = (lanes[4 * i] + lanes[4 * i + 1]) + (lanes[4 * i + 2] + lanes[4 * i + 3]);
  }
}

static void evaluate(const ForwardJob<double>& job, size_t begin, size_t end, void* scratch,
                     double* jets) {
  auto* memory = static_cast<Vec<double>*>(scratch);
  Tile<double> tile;
  placeTile<double>(tile, *job.shape, job.channels, memory);
  const double bias = job.parameters[job.shape->offsets[job.shape->layers] - 1];
  for (; begin < end; begin += tile.points) {
    forward<double>(job, begin, end, tile);
    for (int p = 0; p < tile.points; p++) {
      const double* jet = pointIn<double>(tile.output, job.channels, p);
      double* target = jets + (begin + p) * job.channels;
      for (int c = 0; c < job.channels; c++) target[c] = jet[c * kLanes<double>];
      target[0] += bias;
    }
  }
}

static void multiply(Strided<double> a, Strided<double> b, int rows, int inner, int columns,
                     void* scratch, double* out) {
  const int vectors = (columns + kLanes<double> - 1) / kLanes<double>;
  auto* packed = static_cast<Vec<double>*>(scratch);
  Vec<double>* product = packed + inner * vectors;
  for (int i = 0; i < inner; i++) {
    packed[(i + 1) * vectors - 1] = Vec<double>{};
    double* row = reinterpret_cast<double*>(packed + i * vectors);
    for (int c = 0; c < columns; c++) row[c] = b.data[i * b.rowStep + c * b.columnStep];
  }
  multiplyVectors<double>(a, rows, inner, packed, product, vectors, vectors);
  for (int r = 0; r < rows; r++) {
    memcpy(out + r * columns, product + r * vectors, columns * sizeof(double));
  }
}

static double burn(int rounds) {
  constexpr int chains = kRegisters - 4;  // independent, to hide the latency
  volatile float opaque = 0.5f;
  const Vec<float> half = splat<float>(opaque);
  Vec<float> sums[chains];
  UNROLL for (int k = 0; k < chains; k++) sums[k] = half + float(k);
  for (int round = 0; round < rounds; round++) {
    UNROLL for (int k = 0; k < chains; k++) sums[k] = sums[k] * half + half;
  }
  Vec<float> total = {};
  UNROLL for (int k = 0; k < chains; k++) total += sums[k];
  const Quad folded = foldToQuad(total);
  opaque = folded[0] + folded[1] + folded[2] + folded[3];
  return 2.0 * chains * kLanes<float> * rounds;
}

const InstructionSet kLoops = {kName, scratchBytes, lossAndGradient, evaluate, multiply, burn,
                               drawMotions, walkPaths};
