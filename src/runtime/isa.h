// runtime/isa.h: one kernel source, compiled once per instruction set.
//
// A kernel is a class template over the number of lanes, with a static `run`
// marked TARSTAR_INLINE, written with Lanes<W>::Vector. `dispatch` inlines it
// into a function that carries the target attribute, so no compiler flag is
// needed and the package still loads on any processor. Everything that `run`
// calls with vectors must be TARSTAR_INLINE too, and take them by pointer:
// Clang assumes that a reference to a vector is aligned to its whole size.
#pragma once

#include <cstddef>
#include <cstdint>

// Windows does not align the stack for AVX, so it keeps the baseline.
#if defined(__x86_64__) && !defined(_WIN32) && !defined(TARSTAR_BASELINE_ONLY)
#define TARSTAR_X86_KERNELS
#endif

#define TARSTAR_INLINE inline __attribute__((always_inline))

namespace tarstar {

enum class Isa : std::uint8_t { kBaseline, kAvx2, kAvx512 };

// Whether this build and this processor can run the instruction set.
bool is_supported(Isa isa);

constexpr std::size_t kMaxLanes = 8;

constexpr std::size_t lane_count(Isa isa) {
  return std::size_t{2} << static_cast<unsigned>(isa);
}

// W doubles that are added and multiplied at once. A Vector may lie over any
// array of doubles, aligned or not.
template <std::size_t W>
struct Lanes {
  // GCC drops these attributes from a `using` alias that depends on W.
  // NOLINTNEXTLINE(modernize-use-using)
  typedef double Vector
      __attribute__((vector_size(W * sizeof(double)), aligned(8), may_alias));
};

#ifdef TARSTAR_X86_KERNELS
template <template <std::size_t> class Kernel, class... Args>
__attribute__((target("avx2,fma"))) void run_avx2(Args&... args) {
  Kernel<lane_count(Isa::kAvx2)>::run(args...);
}

template <template <std::size_t> class Kernel, class... Args>
__attribute__((target("avx512f,fma"))) void run_avx512(Args&... args) {
  Kernel<lane_count(Isa::kAvx512)>::run(args...);
}
#endif

template <template <std::size_t> class Kernel, class... Args>
void dispatch([[maybe_unused]] Isa isa, Args&&... args) {
#ifdef TARSTAR_X86_KERNELS
  if (isa == Isa::kAvx512) return run_avx512<Kernel>(args...);
  if (isa == Isa::kAvx2) return run_avx2<Kernel>(args...);
#endif
  Kernel<lane_count(Isa::kBaseline)>::run(args...);
}

}  // namespace tarstar
