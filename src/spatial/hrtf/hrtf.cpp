#include "spatial/hrtf/hrtf.h"

#include "spatial/hrtf/ambisonic_hrtf.h"
#include "spatial/hrtf/exact_hrtf.h"
#include "spatial/hrtf/fitted_hrtf.h"

namespace earshot::spatial {

std::shared_ptr<const Hrtf> make_hrtf(Binaural method, std::shared_ptr<const HrirSet> set,
                                      int rate) {
  if (method == Binaural::exact) return std::make_shared<ExactHrtf>(std::move(set), rate);
  if (method == Binaural::ambisonic) return std::make_shared<AmbisonicHrtf>(std::move(set), rate);
  return std::make_shared<FittedHrtf>(std::move(set), rate);
}

}  // namespace earshot::spatial
