#include "kernel.h"

#if defined(__x86_64__)
#if defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#else
#pragma GCC target("avx2,fma")
#endif

namespace sdbs::avx2 {
constexpr char kName[] = "avx2";
constexpr int kVectorBytes = 32;
constexpr int kRegisters = 16;
#include "loops.h"
}  // namespace sdbs::avx2

#if defined(__clang__)
#pragma clang attribute pop
#endif
#endif
