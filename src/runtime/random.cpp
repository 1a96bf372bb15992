#include "runtime/random.h"

#include <array>
#include <cmath>

namespace tarstar {
namespace {

// The ziggurat of Marsaglia and Tsang (2000): 256 layers of equal area cover
// the half-normal density. The lowest layer includes the tail.
struct Ziggurat {
  static constexpr std::size_t kLayers = 256;
  static constexpr double kTailStart = 3.6541528853610088;
  static constexpr double kLayerArea = 4.92867323399e-3;

  static double density(double x) noexcept { return std::exp(-0.5 * x * x); }

  Ziggurat() noexcept {
    edge[0] = kLayerArea / density(kTailStart);
    edge[1] = kTailStart;
    for (std::size_t i = 2; i < kLayers; ++i) {
      const double top = density(edge[i - 1]) + kLayerArea / edge[i - 1];
      edge[i] = std::sqrt(-2.0 * std::log(top));
    }
  }

  std::array<double, kLayers + 1> edge{};
};

const Ziggurat kZiggurat;

}  // namespace

double Stream::normal() {
  for (;;) {
    const std::uint64_t word = bits();
    const std::size_t layer = word % Ziggurat::kLayers;
    const double outer = kZiggurat.edge[layer];
    const double inner = kZiggurat.edge[layer + 1];
    const double x = (2.0 * to_unit(word) - 1.0) * outer;
    if (std::abs(x) < inner) return x;
    if (layer == 0) return std::copysign(normal_tail(inner), x);
    const double bottom = Ziggurat::density(outer);
    const double top = Ziggurat::density(inner);
    if (bottom + uniform() * (top - bottom) < Ziggurat::density(x)) return x;
  }
}

double Stream::normal_tail(double from) {
  for (;;) {
    const double excess = -std::log(uniform()) / from;
    if (-2.0 * std::log(uniform()) > excess * excess) return from + excess;
  }
}

// Rejection from a cubed normal (Marsaglia and Tsang 2000), which needs a
// shape of at least 1; a smaller one is raised by 1 and corrected.
double Stream::gamma(double shape) {
  const bool raised = shape < 1.0;
  const double correction = raised ? std::pow(uniform(), 1.0 / shape) : 1.0;
  const double mode = (raised ? shape + 1.0 : shape) - 1.0 / 3.0;
  const double spread = 1.0 / std::sqrt(9.0 * mode);
  for (;;) {
    const double z = normal();
    const double root = 1.0 + spread * z;
    if (root <= 0.0) continue;
    const double cube = root * root * root;
    const double bound = 0.5 * z * z + mode * (1.0 - cube + std::log(cube));
    if (std::log(uniform()) < bound) return correction * mode * cube;
  }
}

}  // namespace tarstar
