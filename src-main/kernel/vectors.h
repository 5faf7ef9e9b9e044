// Vector types of kVectorBytes, and the elementary functions on them. Each series is cut where
// its next term falls below the type's rounding error.

#define INLINE static inline __attribute__((always_inline))
// A hot loop kept out of its caller has every register to itself.
#define HOT static __attribute__((noinline))
#define UNROLL _Pragma("GCC unroll 32")

template <class Real>
struct Traits;

template <>
struct Traits<float> {
  typedef float Vector __attribute__((vector_size(kVectorBytes)));
  typedef uint32_t Bits __attribute__((vector_size(kVectorBytes)));
  static constexpr int mantissa = 23, expTerms = 7, logTerms = 7, sinTerms = 6;
  static constexpr float lowestExponent = -87;
};

template <>
struct Traits<double> {
  typedef double Vector __attribute__((vector_size(kVectorBytes)));
  typedef uint64_t Bits __attribute__((vector_size(kVectorBytes)));
  static constexpr int mantissa = 52, expTerms = 13, logTerms = 16, sinTerms = 11;
  static constexpr double lowestExponent = -708;
};

template <class Real>
using Vec = typename Traits<Real>::Vector;
template <class Real>
constexpr int kLanes = kVectorBytes / sizeof(Real);

typedef float Quad __attribute__((vector_size(16)));

// Adds a vector's halves until four lanes are left.
template <class Floats>
INLINE Quad foldToQuad(Floats v) {
  typedef float Octet __attribute__((vector_size(32)));
  if constexpr (sizeof v == 64) {
    return foldToQuad(Octet{v[0], v[1], v[2], v[3], v[4], v[5], v[6], v[7]} +
                      Octet{v[8], v[9], v[10], v[11], v[12], v[13], v[14], v[15]});
  } else if constexpr (sizeof v == 32) {
    return Quad{v[0], v[1], v[2], v[3]} + Quad{v[4], v[5], v[6], v[7]};
  } else {
    return v;
  }
}

template <class Real>
INLINE Vec<Real> splat(Real x) {
  return x - Vec<Real>{};
}

struct InverseFactorials {
  double of[24] = {1};
  constexpr InverseFactorials() {
    for (int k = 1; k < 24; k++) of[k] = of[k - 1] / k;
  }
};
constexpr InverseFactorials kInverseFactorial;

// Adding this rounds a number to an integer, and leaves that integer in the lowest bits.
template <class Real>
constexpr Real kRounder = Real(3ull << (Traits<Real>::mantissa - 1));

// eˣ for x up to 80, as 2ⁿ·eʳ with |r| ≤ ½ ln 2. NaN stays NaN.
template <class Real>
INLINE Vec<Real> exponential(Vec<Real> x) {
  using T = Traits<Real>;
  using Bits = typename T::Bits;
  x = x < T::lowestExponent ? splat(T::lowestExponent) : x;
  const Vec<Real> rounded = x * Real(1.4426950408889634) + kRounder<Real>;
  const Vec<Real> n = rounded - kRounder<Real>;
  const Vec<Real> r = x - n * Real(0.693145751953125) - n * Real(1.4286068203094173e-6);
  Vec<Real> sum = splat(Real(kInverseFactorial.of[T::expTerms]));
  UNROLL for (int k = T::expTerms - 1; k >= 0; k--) sum = sum * r + Real(kInverseFactorial.of[k]);
  return sum * (Vec<Real>)(((Bits)rounded << T::mantissa) + (Bits)splat(Real(1)));
}

// 2·atanh(s) for 0 ≤ s ≤ ⅓, which is ln(1 + e) at s = e / (2 + e).
template <class Real>
INLINE Vec<Real> twiceAtanh(Vec<Real> s) {
  constexpr int terms = Traits<Real>::logTerms;
  const Vec<Real> square = s * s;
  Vec<Real> sum = splat(Real(2.0 / (2 * terms - 1)));
  UNROLL for (int k = terms - 2; k >= 0; k--) sum = sum * square + Real(2.0 / (2 * k + 1));
  return sum * s;
}

// Reduces x by a multiple of π, in three pieces so that the first two products are exact.
template <class Real>
INLINE void sinCos(Vec<Real> x, Vec<Real>& sine, Vec<Real>& cosine) {
  using Bits = typename Traits<Real>::Bits;
  const Vec<Real> rounded = x * Real(0.3183098861837907) + kRounder<Real>;
  const Vec<Real> n = rounded - kRounder<Real>;
  const Vec<Real> r = x - n * Real(3.140625) - n * Real(9.67502593994140625e-4) -
                      n * Real(1.5099579909783764e-7);
  const Vec<Real> minusSquare = -r * r;
  Vec<Real> odd = {}, even = {};
  UNROLL for (int k = Traits<Real>::sinTerms; k >= 0; k--) {
    odd = odd * minusSquare + Real(kInverseFactorial.of[2 * k + 1]);
    even = even * minusSquare + Real(kInverseFactorial.of[2 * k]);
  }
  const Bits signIfOdd = (Bits)rounded << (8 * sizeof(Real) - 1);
  sine = (Vec<Real>)((Bits)(odd * r) ^ signIfOdd);
  cosine = (Vec<Real>)((Bits)even ^ signIfOdd);
}
