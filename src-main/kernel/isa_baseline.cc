#include "kernel.h"

namespace sdbs::baseline {
#if defined(__aarch64__)
constexpr char kName[] = "neon";
constexpr int kRegisters = 32;
#else
constexpr char kName[] = "sse2";
constexpr int kRegisters = 16;
#endif
constexpr int kVectorBytes = 16;
#include "loops.h"
}  // namespace sdbs::baseline
