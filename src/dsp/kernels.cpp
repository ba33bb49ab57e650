// The kernels of kernels.h. The SIMD library Highway compiles this file once for each instruction
// set: foreach_target.h includes the file again for each, with another HWY_NAMESPACE, and the part
// under HWY_ONCE is compiled only once. All sets give the same bits because nothing here uses
// MulAdd, which is fused on some sets only, and because the order of a sum never depends on the
// width of the vector.

#include "dsp/kernels.h"

#include <algorithm>

#include "dsp/prefetch.h"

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

/// Forces the compiler to compute `values` into a register at this point. Left alone, it repeats a
/// load for each use, and puts off sums until their terms do not fit in the registers.
template <class Values>
HWY_INLINE Values pinned(Values values) {
#if HWY_ARCH_X86 && HWY_TARGET != HWY_SCALAR && HWY_TARGET != HWY_EMU128
  asm("" : "+v"(values.raw));
#endif
  return values;
}

#include "dsp/position_kernels.h"
// The resamplers below use position_kernels.h, so it comes first.
#include "dsp/filter_kernels.h"
#include "dsp/interpolation_kernels.h"
#include "dsp/mix_kernels.h"
#include "dsp/recursive_kernels.h"
#include "dsp/sinc_kernels.h"
#include "dsp/spectral_kernels.h"

}  // namespace

/// This instruction set's kernels, in the order of the members of Kernels.
Kernels compiled_kernels() {
  return {interpolate<Line>,
          interpolate<CatmullRom>,
          sinc,
          oversample,
          apply_ramps</*kAdd=*/false>,
          apply_ramps</*kAdd=*/true>,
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

// Defines a table of each instruction set's `compiled_kernels`, which HWY_DISPATCH_TABLE names.
HWY_EXPORT(compiled_kernels);

}  // namespace

Kernels kernels_for(simd::Target target) {
  // A ChosenTarget turns an instruction set into an index into the table. Highway's own is shared
  // by the whole process, and changing it would affect other threads, so a local one is used.
  hwy::ChosenTarget choice;
  choice.Update(static_cast<std::int64_t>(target));
  return HWY_DISPATCH_TABLE(compiled_kernels)[choice.GetIndex()]();
}

}  // namespace earshot::dsp
#endif
