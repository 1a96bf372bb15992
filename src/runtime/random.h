// runtime/random.h: reproducible random streams.
#pragma once

#include <threefry.h>

#include <cstddef>
#include <cstdint>

namespace tarstar {

// A counter-based stream, keyed by the user's seed and the task that owns it,
// so that a replicate draws the same numbers whichever thread runs it. The
// distributions are ours because those of <random> differ between libraries.
class Stream {
 public:
  // `purpose` separates simulations that share a seed and task numbers.
  Stream(std::uint64_t seed, std::uint64_t task, std::uint64_t purpose = 0)
      : engine_(seed) {
    engine_.set_counter(0, task, purpose);
  }

  std::uint64_t bits() { return engine_(); }

  // Uniform on the open interval (0, 1).
  double uniform() { return to_unit(bits()); }

  // Uniform on 0, ..., count - 1.
  std::size_t index(std::size_t count) {
    return static_cast<std::size_t>(
        static_cast<std::int64_t>(uniform() * static_cast<double>(count)));
  }

  // -1 or 1 with equal chance.
  double sign() { return static_cast<double>(bits() >> 63U) * 2.0 - 1.0; }

  double normal();

  // Gamma with rate 1.
  double gamma(double shape);

 private:
  // Uses the top 52 bits, so that the half keeps clear of both ends.
  static double to_unit(std::uint64_t word) {
    return (static_cast<double>(static_cast<std::int64_t>(word >> 12U)) + 0.5) *
           0x1p-52;
  }

  double normal_tail(double from);

  sitmo::threefry_engine<std::uint64_t, 64, 13> engine_;
};

}  // namespace tarstar
