#include "kernel.h"

#if defined(__x86_64__)
#if defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx2,fma,avx512f,avx512dq,avx512vl"))), apply_to = function)
#else
#pragma GCC target("avx2,fma,avx512f,avx512dq,avx512vl")
#endif

namespace sdbs::avx512 {
constexpr char kName[] = "avx512";
constexpr int kVectorBytes = 64;
constexpr int kRegisters = 32;
#include "loops.h"
}  // namespace sdbs::avx512

#if defined(__clang__)
#pragma clang attribute pop
#endif
#endif
