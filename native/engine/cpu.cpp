#include "engine/cpu.h"

#include <stdexcept>

#if defined(__x86_64__) || defined(_M_X64)
#define LEAPWAVE_X64
#include <xmmintrin.h>
#endif
#ifdef _MSC_VER
#include <intrin.h>
#endif

namespace leapwave::kernels {
namespace baseline {
extern const Kernels kKernels;
}
namespace avx2 {
extern const Kernels kKernels;
}
namespace avx512 {
extern const Kernels kKernels;
}
}  // namespace leapwave::kernels

namespace leapwave::engine {
namespace {

#if defined(LEAPWAVE_X64) && defined(_MSC_VER)
// The CPU must have the instructions, and the system must save their registers.
bool supports(int leaf7_bit, unsigned saved_state) {
  int basic[4], extended[4];
  __cpuid(basic, 1);
  __cpuidex(extended, 7, 0);
  const bool fma_and_xsave = (basic[2] >> 12 & 1) && (basic[2] >> 27 & 1);
  return fma_and_xsave && (extended[1] >> leaf7_bit & 1) && (_xgetbv(0) & saved_state) == saved_state;
}
bool has_avx2() { return supports(5, 0x06); }
bool has_avx512() { return supports(16, 0xe6); }
#elif defined(LEAPWAVE_X64)
bool has_avx2() { return __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma"); }
bool has_avx512() { return has_avx2() && __builtin_cpu_supports("avx512f"); }
#endif

#ifdef LEAPWAVE_X64
constexpr uint64_t kFlushBits = 0x8040;
uint64_t float_mode() { return _mm_getcsr(); }
void set_float_mode(uint64_t mode) { _mm_setcsr(unsigned(mode)); }
#elif defined(_MSC_VER)
constexpr uint64_t kFlushBits = 1 << 24;
uint64_t float_mode() { return _ReadStatusReg(ARM64_FPCR); }
void set_float_mode(uint64_t mode) { _WriteStatusReg(ARM64_FPCR, mode); }
#else
constexpr uint64_t kFlushBits = 1 << 24;
uint64_t float_mode() {
  uint64_t mode;
  asm volatile("mrs %0, fpcr" : "=r"(mode));
  return mode;
}
void set_float_mode(uint64_t mode) { asm volatile("msr fpcr, %0" : : "r"(mode)); }
#endif

}  // namespace

std::vector<const kernels::Kernels*> runnable_kernels() {
  std::vector<const kernels::Kernels*> found;
#ifdef LEAPWAVE_X64
  if (has_avx512()) found.push_back(&kernels::avx512::kKernels);
  if (has_avx2()) found.push_back(&kernels::avx2::kKernels);
#endif
  found.push_back(&kernels::baseline::kKernels);
  return found;
}

const kernels::Kernels& choose_kernels(const std::string& name) {
  for (const kernels::Kernels* candidate : runnable_kernels()) {
    if (name.empty() || name == candidate->name) return *candidate;
  }
  throw std::invalid_argument("this CPU cannot run the instruction set " + name);
}

FlushSubnormals::FlushSubnormals() : saved_(float_mode()) { set_float_mode(saved_ | kFlushBits); }
FlushSubnormals::~FlushSubnormals() { set_float_mode(saved_); }

}  // namespace leapwave::engine
