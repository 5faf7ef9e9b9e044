// The Node-API face of the kernel, typed in network/engines/addon.ts. Every argument is
// checked here, so nothing below needs to.
#include <napi.h>

#include <algorithm>
#include <cmath>
#include <memory>
#include <string>
#include <type_traits>

#include "network.h"

namespace sdbs {
namespace {

constexpr int kMostUnits = 4096, kMostChannels = 1024, kMostTerms = 16, kMostThreads = 1024;
constexpr int kMostPoints = 1 << 30;

int integer(Napi::Value value, const std::string& name, int least, int most) {
  const double x = value.IsNumber() ? value.As<Napi::Number>().DoubleValue() : NAN;
  if (!(x >= least && x <= most && x == std::floor(x))) {
    throw Napi::RangeError::New(value.Env(), name + " must be a whole number from " +
                                                 std::to_string(least) + " to " + std::to_string(most));
  }
  return int(x);
}

enum class Length { exactly, atLeast };

template <class Real>
Real* numbers(Napi::Value value, const std::string& name, Length rule, size_t length) {
  constexpr bool wide = sizeof(Real) == 8, whole = std::is_integral_v<Real>;
  if (!value.IsTypedArray() ||
      value.As<Napi::TypedArray>().TypedArrayType() !=
          (whole ? napi_int32_array : wide ? napi_float64_array : napi_float32_array)) {
    const char* type = whole ? "an Int32Array" : wide ? "a Float64Array" : "a Float32Array";
    throw Napi::TypeError::New(value.Env(), name + " must be " + type);
  }
  auto array = value.As<Napi::TypedArrayOf<Real>>();
  const size_t found = array.ElementLength();
  if (rule == Length::exactly ? found != length : found < length) {
    throw Napi::RangeError::New(value.Env(), name + " holds " + std::to_string(found) +
                                                 " numbers, but needs " + std::to_string(length));
  }
  return array.Data();
}

// With no name, the fastest set that this CPU runs.
const InstructionSet& instructionSet(Napi::Value name) {
  static const InstructionSet* sets[3];
  static const int count = supportedSets(sets);
  if (name.IsUndefined()) return *sets[0];
  for (int i = 0; i < count; i++) {
    if (name.ToString().Utf8Value() == sets[i]->name) return *sets[i];
  }
  throw Napi::RangeError::New(name.Env(), "instructionSet is not one that this CPU runs");
}

Shape readShape(Napi::Value sizes, Napi::Value activation) {
  const uint32_t length = sizes.IsArray() ? sizes.As<Napi::Array>().Length() : 0;
  if (length < 2 || length > kMaxLayers + 1) {
    throw Napi::RangeError::New(sizes.Env(), "sizes must list 2 to " +
                                                 std::to_string(kMaxLayers + 1) + " layers");
  }
  Shape shape = {};
  shape.layers = int(length) - 1;
  for (int l = 0; l <= shape.layers; l++) {
    shape.sizes[l] = integer(sizes.As<Napi::Array>().Get(l), "sizes[" + std::to_string(l) + "]", 1,
                             l == shape.layers ? 1 : kMostUnits);
    if (l > 0) shape.offsets[l] = shape.offsets[l - 1] + shape.sizes[l] * (shape.sizes[l - 1] + 1);
  }
  int index = 0;
  for (const char* name : {"sigmoid", "tanh", "sin", "relu", "elu", "selu", "softplus"}) {
    shape.activation = Activation(index++);
    if (activation.ToString().Utf8Value() == name) return shape;
  }
  throw Napi::RangeError::New(sizes.Env(), "activation is not known");
}

class Kernel : public Napi::ObjectWrap<Kernel> {
 public:
  static Napi::Function define(Napi::Env env) {
    return DefineClass(env, "Kernel",
                       {InstanceMethod<&Kernel::accumulate>("accumulate"),
                        InstanceMethod<&Kernel::evaluate>("evaluate"),
                        InstanceMethod<&Kernel::peakFlops>("peakFlops"),
                        InstanceMethod<&Kernel::dispose>("dispose")});
  }

  explicit Kernel(const Napi::CallbackInfo& args) : Napi::ObjectWrap<Kernel>(args) {
    network_ = std::make_unique<Network>(readShape(args[0], args[1]), instructionSet(args[3]),
                                         integer(args[2], "threads", 1, kMostThreads));
  }

 private:
  // Holds the network for one call, so that `meanwhile` can neither re-enter it nor free it.
  struct Lease {
    Lease(Kernel& kernel, Napi::Env env) : owner(kernel), network(std::move(kernel.network_)) {
      if (!network) throw Napi::Error::New(env, "the kernel is busy or disposed");
    }
    ~Lease() { owner.network_ = std::move(network); }
    Kernel& owner;
    std::unique_ptr<Network> network;
  };

  static Network::Meanwhile callback(Napi::Value value) {
    if (value.IsUndefined()) return [] {};
    if (!value.IsFunction()) throw Napi::TypeError::New(value.Env(), "meanwhile must be a function");
    return [value] { value.As<Napi::Function>().Call({}); };
  }

  void accumulate(const Napi::CallbackInfo& args) {
    const Lease lease(*this, args.Env());
    const Shape& shape = lease.network->shape;
    const size_t count = shape.offsets[shape.layers];
    const size_t points = integer(args[1], "points", 0, kMostPoints);
    LossJob job = {};
    job.pathLength = integer(args[2], "pathLength", 1, kMostPoints);
    job.channels = integer(args[3], "channels", 2, kMostChannels);
    job.terms = integer(args[4], "terms", 1, kMostTerms);
    if (points % job.pathLength != 0) {
      throw Napi::RangeError::New(args.Env(), "pathLength must divide points");
    }
    const auto* parameters = numbers<double>(args[0], "parameters", Length::exactly, count);
    if (!args[10].IsUndefined()) {
      integer(args[3], "channels", kFactoredJet, kMostChannels);
      job.loadings = numbers<float>(args[10], "loadings", Length::exactly,
                                    size_t(shape.sizes[0]) * (job.channels - 2));
    }
    const size_t given = job.loadings ? kFactoredJet : job.channels;
    job.inputs = numbers<float>(args[5], "inputs", Length::atLeast, points * shape.sizes[0] * given);
    job.rows = numbers<float>(args[6], "rows", Length::atLeast, points * job.terms * (job.channels + 2));
    auto* termSums = numbers<double>(args[7], "termSums", Length::exactly, job.terms);
    auto* gradient = numbers<double>(args[8], "gradient", Length::exactly, count);
    lease.network->accumulate(job, parameters, points, termSums, gradient, callback(args[9]));
  }

  void evaluate(const Napi::CallbackInfo& args) {
    const Lease lease(*this, args.Env());
    const Shape& shape = lease.network->shape;
    const size_t points = integer(args[1], "points", 0, kMostPoints);
    ForwardJob<double> job = {};
    job.channels = integer(args[2], "channels", 2, kMostChannels);
    job.parameters = numbers<double>(args[0], "parameters", Length::exactly, shape.offsets[shape.layers]);
    job.inputs = numbers<double>(args[3], "inputs", Length::atLeast, points * shape.sizes[0] * job.channels);
    auto* jets = numbers<double>(args[4], "jets", Length::atLeast, points * job.channels);
    lease.network->evaluate(job, points, jets, callback(args[5]));
  }

  Napi::Value peakFlops(const Napi::CallbackInfo& args) {
    return Napi::Number::New(args.Env(), Lease(*this, args.Env()).network->peakFlops());
  }

  void dispose(const Napi::CallbackInfo&) { network_.reset(); }

  std::unique_ptr<Network> network_;
};

void multiply(const Napi::CallbackInfo& args) {
  const ptrdiff_t rows = integer(args[3], "rows", 1, kMostUnits + 1);
  const ptrdiff_t inner = integer(args[4], "inner", 1, kMostUnits + 1);
  const ptrdiff_t columns = integer(args[5], "columns", 1, kMostUnits + 1);
  const int transposed = integer(args[6], "transposed", 0, 3);
  const auto* a = numbers<double>(args[0], "a", Length::atLeast, rows * inner);
  const auto* b = numbers<double>(args[1], "b", Length::atLeast, inner * columns);
  auto* out = numbers<double>(args[2], "out", Length::atLeast, rows * columns);
  thread_local Scratch scratch;
  scratch.reserve((rows + inner) * (columns + 8) * sizeof(double));
  using Matrix = Strided<double>;
  instructionSet(args[7]).multiply(transposed & 1 ? Matrix{a, 1, rows} : Matrix{a, inner, 1},
                                   transposed & 2 ? Matrix{b, 1, inner} : Matrix{b, columns, 1},
                                   int(rows), int(inner), int(columns), scratch.data(), out);
}

// The fields of a path job, each checked as it is read.
struct Fields {
  Napi::Object object;
  int size(const char* name, int least, int most) const {
    return integer(object.Get(name), name, least, most);
  }
  template <class Number>
  Number* array(const char* name, size_t length) const {
    return numbers<Number>(object.Get(name), name, Length::atLeast, length);
  }
  void require(bool holds, const char* message) const {
    if (!holds) throw Napi::RangeError::New(object.Env(), message);
  }
  int paths() const {
    const int paths = size("paths", 16, kMostBlockPaths);
    require((paths & (paths - 1)) == 0, "paths must be a power of two");
    return paths;
  }
};

constexpr int kMostSteps = 1 << 20;

void drawMotions(const Napi::CallbackInfo& args) {
  const Fields fields = {args[0].ToObject()};
  DrawJob job = {};
  const size_t n = job.assets = fields.size("assets", 1, kMostUnits);
  const size_t factors = job.factors = fields.size("factors", 1, kMostUnits);
  const size_t steps = job.steps = fields.size("steps", 1, kMostSteps);
  const size_t paths = job.paths = fields.paths();
  job.first = integer(args[1], "first", 0, INT32_MAX);
  fields.require(job.first % paths == 0, "first must be a multiple of paths");
  job.sources = reinterpret_cast<uint32_t*>(fields.array<int32_t>("sources", steps * factors * kSourceWords));
  job.links = fields.array<int32_t>("links", 3 * steps);
  for (size_t k = 0; k < 3 * steps; k++) fields.require(size_t(job.links[k]) <= steps, "links must name rows");
  job.weights = fields.array<float>("weights", 3 * steps);
  job.loadings = fields.array<float>("loadings", n * factors);
  job.normals = fields.array<float>("normals", factors * paths);
  job.motions = fields.array<float>("motions", (steps + 1) * n * paths);
  instructionSet(args[2]).drawMotions(job);
}

void walkPaths(const Napi::CallbackInfo& args) {
  const Fields fields = {args[0].ToObject()};
  WalkJob job = {};
  const size_t n = job.assets = fields.size("assets", 1, kMostUnits);
  const size_t moves = job.moves = fields.size("moves", 1, kMostSteps);
  const size_t row = n * (job.paths = fields.paths());
  job.cells = fields.size("cells", 1, kMostUnits);
  job.program = fields.array<int32_t>("program", 3 * moves);
  size_t rows = 0, tables = 0, dates = 0;
  for (const int32_t* move = job.program; move < job.program + 3 * moves; move += 3) {
    fields.require(move[0] >= 0 && move[1] >= 0 && move[2] >= -1, "program must name rows and tables");
    rows = std::max(rows, size_t(move[0]) + 1);
    tables = std::max(tables, size_t(std::max(move[1], move[2])) + 1);
    dates += move[2] >= 0;
  }
  job.numbers = fields.array<float>("numbers", 3 * moves * n);
  job.tables = fields.array<float>("tables", tables * n * (2 + 2 * job.cells));
  job.starts = fields.array<float>("starts", n);
  job.motions = fields.array<float>("motions", rows * row);
  job.logs = fields.array<float>("logs", dates * row);
  job.levels = fields.array<float>("levels", dates * row);
  job.tangents = fields.array<float>("tangents", dates * row);
  if (!fields.object.Get("trace").IsUndefined()) job.trace = fields.array<float>("trace", 2 * moves * row);
  instructionSet(args[1]).walkPaths(job);
}

Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  const InstructionSet* sets[3];
  const int count = supportedSets(sets);
  Napi::Array names = Napi::Array::New(env, count);
  for (int i = 0; i < count; i++) names.Set(i, sets[i]->name);
  exports.Set("instructionSets", names);
  exports.Set("Kernel", Kernel::define(env));
  exports.Set("multiply", Napi::Function::New(env, multiply));
  exports.Set("drawMotions", Napi::Function::New(env, drawMotions));
  exports.Set("walkPaths", Napi::Function::New(env, walkPaths));
  return exports;
}

}  // namespace
}  // namespace sdbs

using sdbs::initialize;
NODE_API_MODULE(sdbs_kernel, initialize)
