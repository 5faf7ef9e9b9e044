// What the addon and the per-instruction-set code share. Array layouts are those of
// network/engines/engine.ts.
#pragma once

#include <cstddef>
#include <cstdint>
#include <cstring>

namespace sdbs {

constexpr int kMaxLayers = 16;
constexpr int kFactoredJet = 3;  // the value, the factor of every Dⱼ, and G

enum class Activation { sigmoid, tanh, sin, relu, elu, selu, softplus };

struct Shape {
  int layers;                  // linear layers, the output included
  int sizes[kMaxLayers + 1];   // units, from the inputs to the single output
  int offsets[kMaxLayers + 1]; // where each layer's parameters start; the last is their count
  Activation activation;
};

template <class Real>
struct ForwardJob {
  const Shape* shape;
  const Real* parameters;
  const Real* inputs;  // [point][input][channel], or with loadings [point][input][kFactoredJet]
  int channels;
  const Real* loadings;  // [input][direction], or null
};

struct LossJob : ForwardJob<float> {
  const float* rows;  // [point][term][channels + 2]
  int terms;
  int pathLength;
};

// A matrix of any layout: element (r, c) is at data[r * rowStep + c * columnStep].
template <class Real>
struct Strided {
  const Real* data;
  ptrdiff_t rowStep, columnStep;
};

// Path jobs are laid out as in pricing/paths/loops.ts.
constexpr int kMostBlockPaths = 256;
constexpr int kSourceWords = 35;

struct DrawJob {
  int assets, factors, steps, paths;
  uint32_t first;
  const uint32_t* sources;
  const int32_t* links;
  const float *weights, *loadings;
  float *normals, *motions;
};

struct WalkJob {
  int assets, moves, cells, paths;
  const int32_t* program;
  const float *numbers, *tables, *starts, *motions;
  float *logs, *levels, *tangents, *trace;  // `trace` may be null
};

// The hot loops, compiled for one instruction set. `scratch` is aligned to 64 bytes.
struct InstructionSet {
  const char* name;
  size_t (*scratchBytes)(const Shape&, int channels);
  // Overwrites `termSums` and `gradient` with the sums over points [begin, end), whole paths.
  void (*lossAndGradient)(const LossJob&, size_t begin, size_t end, void* scratch,
                          double* termSums, float* gradient);
  // Writes the output jets, [point][channel].
  void (*evaluate)(const ForwardJob<double>&, size_t begin, size_t end, void* scratch, double* jets);
  // out (rows × columns) = a·b. Scratch: (rows + inner) × (columns + 8) doubles.
  void (*multiply)(Strided<double> a, Strided<double> b, int rows, int inner, int columns,
                   void* scratch, double* out);
  // Does nothing but float32 multiply-adds, and returns how many operations that was.
  double (*burn)(int rounds);
  void (*drawMotions)(const DrawJob&);
  void (*walkPaths)(const WalkJob&);
};

namespace avx512 { extern const InstructionSet kLoops; }
namespace avx2 { extern const InstructionSet kLoops; }
namespace baseline { extern const InstructionSet kLoops; }

// Fills `sets` with those that this CPU runs, fastest first, and returns their number.
int supportedSets(const InstructionSet* sets[3]);

}  // namespace sdbs
