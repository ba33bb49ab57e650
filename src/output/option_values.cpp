#include "output/option_values.h"

#include "errors/errors.h"
#include "text/escape.h"

namespace earshot::output {

scene::Change parse_change(const std::string& given) {
  const std::size_t sign = given.find('=', 1);
  if (sign == std::string::npos)
    throw InputError("expected PATH=VALUE, such as world.distance_model=linear");
  return {given.substr(0, sign), given.substr(sign + 1)};
}

std::string simd_names() {
  std::string names = "auto";
  for (const simd::Target target : simd::supported_targets()) names += ", " + simd::name_of(target);
  return names;
}

simd::Target parse_simd(const std::string& given) {
  const auto target = simd::find_target(text::lowercase(given));
  if (!target)
    throw InputError(text::backticked(given) + " is not among this CPU's: " + simd_names());
  return *target;
}

}  // namespace earshot::output
