#include "network.h"

#include <algorithm>

#if defined(__x86_64__)
#include <xmmintrin.h>
#endif

namespace sdbs {
namespace {

constexpr size_t kFewestPoints = 64;  // a whole number of tiles on every instruction set
constexpr size_t kMostChunks = 64;

struct Chunks {
  Chunks(size_t points, size_t pathLength) : points(points) {
    const size_t unit = pathLength == 1 ? kFewestPoints : pathLength;
    const size_t wanted = std::max(kFewestPoints, (points + kMostChunks - 1) / kMostChunks);
    size = (wanted + unit - 1) / unit * unit;
    count = int((points + size - 1) / size);
  }
  size_t begin(int chunk) const { return chunk * size; }
  size_t end(int chunk) const { return std::min(points, (chunk + 1) * size); }

  size_t points, size;
  int count;
};

// Saturated units give subnormal numbers, which cost a hundred cycles each on many x86 CPUs.
struct FlushSubnormals {
#if defined(__x86_64__)
  const unsigned before = _mm_getcsr();
  FlushSubnormals() { _mm_setcsr(before | 0x8040); }
  ~FlushSubnormals() { _mm_setcsr(before); }
#endif
};

}  // namespace

void Network::reserveScratch(int channels) {
  for (Scratch& scratch : scratch_) scratch.reserve(loops_.scratchBytes(shape, channels));
}

void Network::accumulate(LossJob job, const double* parameters, size_t points, double* termSums,
                         double* gradient, const Meanwhile& meanwhile) {
  const size_t count = shape.offsets[shape.layers];
  const size_t termStride = job.terms + 8;  // a cache line between chunks
  const Chunks chunks(points, job.pathLength);
  reserveScratch(job.channels);
  parameters_.assign(parameters, parameters + count);
  chunkGradients_.resize(chunks.count * count);
  chunkTerms_.resize(chunks.count * termStride);
  job.shape = &shape;
  job.parameters = parameters_.data();

  const Pool::Work work = [&](int chunk, int thread) {
    [[maybe_unused]] const FlushSubnormals flush;
    loops_.lossAndGradient(job, chunks.begin(chunk), chunks.end(chunk), scratch_[thread].data(),
                           &chunkTerms_[chunk * termStride], &chunkGradients_[chunk * count]);
  };
  pool_.run(chunks.count, work, meanwhile);

  for (int chunk = 0; chunk < chunks.count; chunk++) {
    for (int k = 0; k < job.terms; k++) termSums[k] += chunkTerms_[chunk * termStride + k];
    const float* part = &chunkGradients_[chunk * count];
    for (size_t i = 0; i < count; i++) gradient[i] += part[i];
  }
}

void Network::evaluate(ForwardJob<double> job, size_t points, double* jets,
                       const Meanwhile& meanwhile) {
  const Chunks chunks(points, 1);
  reserveScratch(job.channels);
  job.shape = &shape;
  const Pool::Work work = [&](int chunk, int thread) {
    loops_.evaluate(job, chunks.begin(chunk), chunks.end(chunk), scratch_[thread].data(), jets);
  };
  pool_.run(chunks.count, work, meanwhile);
}

double Network::peakFlops() {
  const int chunks = 200 * int(scratch_.size());
  std::atomic<double> operationsPerChunk{0};
  const auto start = std::chrono::steady_clock::now();
  pool_.run(chunks, [&](int, int) { operationsPerChunk = loops_.burn(50000); }, [] {});
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  return operationsPerChunk * chunks / seconds.count();
}

}  // namespace sdbs
