#include "runtime/isa.h"

namespace tarstar {

bool is_supported(Isa isa) {
#ifdef TARSTAR_X86_KERNELS
  if (isa == Isa::kAvx2) {
    return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
  }
  if (isa == Isa::kAvx512) return __builtin_cpu_supports("avx512f");
#endif
  return isa == Isa::kBaseline;
}

}  // namespace tarstar
