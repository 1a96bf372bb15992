// nuisance/batch.h: arithmetic on sixteen draws at once.
//
// A batch spans several vectors, so that each coefficient that is loaded serves
// several independent sums.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "runtime/isa.h"

#define TARSTAR_EACH_VECTOR(v) \
  _Pragma("GCC unroll 8") for (std::size_t v = 0; v < kVectors; ++v)

namespace tarstar::nuisance {

constexpr std::size_t kBatch = 16;

// One number for each draw of a batch, in memory.
struct alignas(64) Slot {
  std::array<double, kBatch> draw;
};

// The same in registers.
template <std::size_t W>
struct Batch {
  using Vector = typename Lanes<W>::Vector;
  static constexpr std::size_t kVectors = kBatch / W;

  TARSTAR_INLINE Batch() { TARSTAR_EACH_VECTOR(v) part[v] = Vector{}; }

  TARSTAR_INLINE explicit Batch(const Slot& slot) {
    TARSTAR_EACH_VECTOR(v) part[v] = view(slot)[v];
  }

  TARSTAR_INLINE void store(Slot& slot) const {
    TARSTAR_EACH_VECTOR(v) view(slot)[v] = part[v];
  }

  TARSTAR_INLINE void add(double factor, const Slot& slot) {
    TARSTAR_EACH_VECTOR(v) part[v] += factor * view(slot)[v];
  }

  TARSTAR_INLINE void add(double factor, const Batch& other) {
    TARSTAR_EACH_VECTOR(v) part[v] += factor * other.part[v];
  }

  // Adds factor * (slot - other).
  TARSTAR_INLINE void add_excess(double factor, const Slot& slot,
                                 const Batch& other) {
    TARSTAR_EACH_VECTOR(v) part[v] += factor * (view(slot)[v] - other.part[v]);
  }

  // Adds a linear combination of slots.
  TARSTAR_INLINE void add(const double* factors, const Slot* slots,
                          std::size_t count) {
    for (std::size_t j = 0; j < count; ++j) add(factors[j], slots[j]);
  }

  TARSTAR_INLINE void add_square(const Batch& other) {
    TARSTAR_EACH_VECTOR(v) part[v] += other.part[v] * other.part[v];
  }

  TARSTAR_INLINE void add_to(Slot& slot, double factor = 1.0) const {
    TARSTAR_EACH_VECTOR(v) view(slot)[v] += factor * part[v];
  }

  // Keeps the largest value so far.
  TARSTAR_INLINE void raise(Slot& best) const {
    TARSTAR_EACH_VECTOR(v) {
      const Vector old = view(best)[v];
      view(best)[v] = part[v] > old ? part[v] : old;
    }
  }

  // The same, and `value` where it occurred.
  TARSTAR_INLINE void raise(Slot& best, const Batch& value, Slot& kept) const {
    TARSTAR_EACH_VECTOR(v) {
      const Vector old = view(kept)[v];
      view(kept)[v] = part[v] > view(best)[v] ? value.part[v] : old;
    }
    raise(best);
  }

  // Adds exp((this - centre) / 2), for an exponent between -700 and 700. It is
  // 2^k exp(r), with r so small that Taylor's series is good to 1e-14.
  TARSTAR_INLINE void add_exp_to(Slot& slot, double centre) const {
    // NOLINTNEXTLINE(modernize-use-using): as in Lanes.
    typedef std::uint64_t Bits __attribute__((vector_size(sizeof(Vector))));
    constexpr double kLog2 = 0.6931471805599453;
    // Adding it rounds to a whole number, whose low bits are then k + 1023.
    constexpr double kRounder = 0x1.8p52 + 1023.0;
    TARSTAR_EACH_VECTOR(v) {
      const Vector x = 0.5 * (part[v] - centre);
      const Vector rounded = x * (1.0 / kLog2) + kRounder;
      const Vector r = x - (rounded - kRounder) * kLog2;
      Vector series = r * kTaylor[0] + kTaylor[1];
      _Pragma("GCC unroll 10") for (std::size_t j = 2; j < kTaylor.size();
                                    ++j) {
        series = series * r + kTaylor[j];
      }
      view(slot)[v] += series * reinterpret_cast<Vector>(
                                    reinterpret_cast<Bits>(rounded) << 52U);
    }
  }

 private:
  static constexpr std::array<double, 12> kTaylor = {
      1.0 / 39916800, 1.0 / 3628800, 1.0 / 362880, 1.0 / 40320,
      1.0 / 5040,     1.0 / 720,     1.0 / 120,    1.0 / 24,
      1.0 / 6,        1.0 / 2,       1.0,          1.0};

  TARSTAR_INLINE static Vector* view(Slot& slot) {
    return reinterpret_cast<Vector*>(slot.draw.data());
  }

  TARSTAR_INLINE static const Vector* view(const Slot& slot) {
    return reinterpret_cast<const Vector*>(slot.draw.data());
  }

  // std::array would drop the attributes of Vector.
  Vector part[kVectors];  // NOLINT(modernize-avoid-c-arrays)
};

}  // namespace tarstar::nuisance

#undef TARSTAR_EACH_VECTOR
