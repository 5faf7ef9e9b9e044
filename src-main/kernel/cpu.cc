// Which instruction sets this CPU and its operating system support. It asks cpuid directly,
// because __builtin_cpu_supports needs a run-time library that Clang does not link on Windows.
#include "kernel.h"

#if defined(__x86_64__)
#include <cpuid.h>
#endif

namespace sdbs {

int supportedSets(const InstructionSet* sets[3]) {
  int count = 0;
#if defined(__x86_64__)
  unsigned a, b, c, d;
  const unsigned basic = bit_FMA | bit_OSXSAVE | bit_AVX;
  if (__get_cpuid(1, &a, &b, &c, &d) && (c & basic) == basic &&
      __get_cpuid_count(7, 0, &a, &b, &c, &d)) {
    unsigned saved;  // the registers that the operating system keeps across a context switch
    __asm__ volatile("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
    const bool hasAvx2 = (b & bit_AVX2) && (saved & 0x06) == 0x06;
    const unsigned wide = bit_AVX512F | bit_AVX512DQ | bit_AVX512VL;
    if (hasAvx2 && (b & wide) == wide && (saved & 0xe0) == 0xe0) sets[count++] = &avx512::kLoops;
    if (hasAvx2) sets[count++] = &avx2::kLoops;
  }
#endif
  sets[count++] = &baseline::kLoops;
  return count;
}

}  // namespace sdbs
