// The activations with three derivatives each, and their action on jets, forward and back.

template <class Real>
struct Derivatives {
  Vec<Real> f, f1, f2, f3;
};

// The exponential that an activation is built from, which never overflows.
template <class Real, Activation kind>
INLINE Vec<Real> exponential(Vec<Real> z) {
  if constexpr (kind == Activation::sin || kind == Activation::relu) return Vec<Real>{};
  const Vec<Real> minusSize = z < 0 ? z : -z;
  return exponential<Real>(kind == Activation::tanh ? 2 * minusSize : minusSize);
}

// `e` is exp(−|z|).
template <class Real>
INLINE Derivatives<Real> sigmoid(Vec<Real> z, Vec<Real> e) {
  const Vec<Real> larger = 1 / (1 + e), smaller = e * larger;
  const Vec<Real> f = z < 0 ? smaller : larger, f1 = smaller * larger;
  return {f, f1, f1 * (1 - 2 * f), f1 * (1 - 6 * f1)};
}

template <class Real, Activation kind>
INLINE Derivatives<Real> activate(Vec<Real> z, Vec<Real> e) {
  const Vec<Real> zero = {};
  if constexpr (kind == Activation::softplus) {
    const Vec<Real> shared = 1 / ((1 + e) * (2 + e));  // one division serves both quotients
    const Vec<Real> larger = shared * (2 + e), smaller = e * larger;
    const Vec<Real> f1 = z < 0 ? smaller : larger, f2 = smaller * larger;
    return {(z < 0 ? zero : z) + twiceAtanh<Real>(e * shared * (1 + e)), f1, f2, f2 * (1 - 2 * f1)};
  } else if constexpr (kind == Activation::sigmoid) {
    return sigmoid<Real>(z, e);
  } else if constexpr (kind == Activation::tanh) {
    const Derivatives<Real> s = sigmoid<Real>(2 * z, e);
    return {2 * s.f - 1, 4 * s.f1, 8 * s.f2, 16 * s.f3};
  } else if constexpr (kind == Activation::sin) {
    Vec<Real> sine, cosine;
    sinCos<Real>(z, sine, cosine);
    return {sine, cosine, -sine, -cosine};
  } else if constexpr (kind == Activation::relu) {
    return {z <= 0 ? zero : z, z <= 0 ? zero : splat(Real(1)), zero, zero};
  } else {
    constexpr Real slope = kind == Activation::selu ? 1.05070098 : 1;
    constexpr Real depth = kind == Activation::selu ? 1.05070098 * 1.67326324 : 1;
    const Vec<Real> curve = z <= 0 ? depth * e : zero;
    return {z <= 0 ? curve - depth : slope * z, z <= 0 ? curve : splat(slope), curve, curve};
  }
}

// A tile holds its points across the lanes. Each unit has a row of `groups` jets, one after another.
struct Columns {
  int channels, groups;
  int stride;  // vectors from one unit's row to the next
};

// One hidden layer's state on a tile.
template <class Real>
struct Layer {
  Vec<Real>* z;      // [unit][stride]: jets before the activation; then f′ replaces the value
  Vec<Real>* h;      // [unit][stride]: jets after it
  Vec<Real>* curve;  // [unit][group][f″, ½f‴Σ(Dⱼz)²]
};

template <class Real, Activation kind>
HOT void activateJetsAs(Layer<Real> layer, int units, Columns columns, Strided<Real> biases) {
  const int last = columns.channels - 1;
  // The exponentials go first, into `curve`: the CPU overlaps two short loops better than one long.
  Vec<Real>* curve = layer.curve;
  for (int unit = 0; unit < units; unit++) {
    const Real bias = biases.data[unit * biases.rowStep];
    Vec<Real>* z = layer.z + unit * columns.stride;
    for (int group = 0; group < columns.groups; group++, z += last + 1, curve += 2) {
      z[0] += bias;
      curve[0] = exponential<Real, kind>(z[0]);
    }
  }
  curve = layer.curve;
  for (int unit = 0; unit < units; unit++) {
    Vec<Real>* z = layer.z + unit * columns.stride;
    Vec<Real>* h = layer.h + unit * columns.stride;
    for (int group = 0; group < columns.groups; group++, z += last + 1, h += last + 1, curve += 2) {
      const Derivatives<Real> d = activate<Real, kind>(z[0], curve[0]);
      Vec<Real> squares = {};
      for (int j = 1; j < last; j++) {
        const Vec<Real> dz = z[j];
        squares += dz * dz;
        h[j] = d.f1 * dz;
      }
      squares *= Real(0.5);
      h[0] = d.f;
      h[last] = d.f1 * z[last] + d.f2 * squares;
      z[0] = d.f1;
      curve[0] = d.f2;
      curve[1] = d.f3 * squares;
    }
  }
}

template <class Real>
static void activateJets(Activation kind, Layer<Real> layer, int units, Columns columns,
                         Strided<Real> biases) {
#define CASE(name) \
  case Activation::name: return activateJetsAs<Real, Activation::name>(layer, units, columns, biases)
  switch (kind) {
    CASE(sigmoid); CASE(tanh); CASE(sin); CASE(relu); CASE(elu); CASE(selu); CASE(softplus);
  }
#undef CASE
}

// Turns the loss's derivatives by h into those by z, in place.
HOT void activateJetsBackward(Layer<float> layer, int units, Columns columns, Vec<float>* adjoint) {
  const int last = columns.channels - 1;
  const Vec<float>* curve = layer.curve;
  for (int unit = 0; unit < units; unit++) {
    const Vec<float>* z = layer.z + unit * columns.stride;
    Vec<float>* a = adjoint + unit * columns.stride;
    for (int group = 0; group < columns.groups; group++, z += last + 1, a += last + 1, curve += 2) {
      const Vec<float> f1 = z[0], f2 = curve[0], byGenerator = a[last];
      const Vec<float> bent = f2 * byGenerator;
      Vec<float> byF1 = z[last] * byGenerator;
      for (int j = 1; j < last; j++) {
        const Vec<float> dz = z[j], byDh = a[j];
        byF1 += dz * byDh;
        a[j] = f1 * byDh + bent * dz;
      }
      a[0] = f1 * a[0] + f2 * byF1 + curve[1] * byGenerator;
      a[last] = f1 * byGenerator;
    }
  }
}
