// Spreads a batch over threads. How it is cut depends on the batch alone, and the pieces are added
// in order, so the digits do not depend on the number of threads.
#pragma once

#include <vector>

#include "kernel.h"
#include "pool.h"

namespace sdbs {

// Aligned memory that grows on demand.
class Scratch {
 public:
  void reserve(size_t bytes) {
    if (lines_.size() * sizeof(Line) < bytes) lines_.resize(bytes / sizeof(Line) + 1);
  }
  void* data() { return lines_.data(); }

 private:
  struct alignas(64) Line {
    unsigned char bytes[64];
  };
  std::vector<Line> lines_;
};

class Network {
 public:
  using Meanwhile = std::function<void()>;

  Network(const Shape& shape, const InstructionSet& loops, int threads)
      : shape(shape), loops_(loops), scratch_(threads), pool_(threads) {}

  // Adds to `termSums` and `gradient`. It fills in the job's shape and parameters itself.
  void accumulate(LossJob job, const double* parameters, size_t points, double* termSums,
                  double* gradient, const Meanwhile& meanwhile);
  void evaluate(ForwardJob<double> job, size_t points, double* jets, const Meanwhile& meanwhile);
  // Float32 operations a second when every thread does nothing but multiply-adds.
  double peakFlops();

  const Shape shape;

 private:
  void reserveScratch(int channels);

  const InstructionSet& loops_;
  std::vector<Scratch> scratch_;  // one a thread
  std::vector<float> parameters_, chunkGradients_;
  std::vector<double> chunkTerms_;
  Pool pool_;
};

}  // namespace sdbs
