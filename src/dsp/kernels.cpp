// Highway compiles this file once for each instruction set. Nothing here uses MulAdd, which is
// fused on some sets only, and no sum's order depends on the width of the vector.

#include "dsp/kernels.h"

#include <algorithm>
#include <cctype>

#include "dsp/prefetch.h"

// Vectors of unknown size cannot be kept in arrays; those CPUs use NEON or the scalar code.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#define HWY_COMPILE_ALL_ATTAINABLE
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "dsp/kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace earshot::dsp::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Floats = hn::CappedTag<float, kMaxLanes>;
using Vector = hn::Vec<Floats>;
constexpr Floats kFloats;
constexpr int kLanes = hn::MaxLanes(kFloats);

/// Makes the compiler work out `values` here, into a register. Left alone, it repeats a load for
/// each use, and puts off sums until their terms no longer fit in the registers.
template <class Values>
HWY_INLINE Values pinned(Values values) {
#if HWY_ARCH_X86 && HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128
  asm("" : "+v"(values.raw));
#endif
  return values;
}

#include "dsp/position_kernels.h"
// These need the positions.
#include "dsp/curve_kernels.h"
#include "dsp/filter_kernels.h"
#include "dsp/mix_kernels.h"
#include "dsp/recursive_kernels.h"
#include "dsp/sinc_kernels.h"
#include "dsp/spectral_kernels.h"

}  // namespace

Kernels compiled_kernels() {
  return {interpolate<Line>,
          interpolate<CatmullRom>,
          sinc,
          oversample,
          apply_ramps<false>,
          apply_ramps<true>,
          convolve,
          make_filters,
          filter_blocks,
          convolve_pair,
          weigh_rows,
          add_products,
          add,
          make_finite};
}

}  // namespace earshot::dsp::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace earshot::dsp {
namespace {

HWY_EXPORT(compiled_kernels);

std::string name_of(std::int64_t target) {
  if (target == HWY_SCALAR || target == HWY_EMU128) return "scalar";
  std::string name = hwy::TargetName(target);
  for (char& letter : name) letter = static_cast<char>(std::tolower(letter));
  return name;
}

}  // namespace

std::vector<std::string> simd_targets() {
  std::vector<std::string> names;
  for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
    names.push_back(name_of(target));
  }
  return names;
}

std::optional<Kernels> kernels_for(std::string_view target) {
  for (const std::int64_t candidate : hwy::SupportedAndGeneratedTargets()) {
    if (target != "auto" && target != name_of(candidate)) continue;
    // A local choice: Highway's own is one for the whole process.
    hwy::ChosenTarget choice;
    choice.Update(candidate);
    return HWY_DISPATCH_TABLE(compiled_kernels)[choice.GetIndex()]();
  }
  return std::nullopt;
}

}  // namespace earshot::dsp
#endif
