#include "spatial/hrtf/sofa.h"

#include <fmt/format.h>
#include <mysofa.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <memory>
#include <numeric>
#include <span>

#include "errors/errors.h"
#include "math/portable.h"
#include "platform/paths.h"
#include "spatial/hrtf/magnitude_fit.h"
#include "spatial/hrtf/sofa_arrays.h"
#include "spatial/hrtf/sofa_positions.h"
#include "spatial/sphere_mesh.h"
#include "text/escape.h"

namespace earshot::spatial {
namespace {

constexpr unsigned kMostMeasurements = 100'000;
constexpr double kLongestDelaySeconds = 0.1;
/// The ears seem swapped if the one further from a source is louder by this much. A smaller
/// difference may be chance, as in a set that was measured with no head.
constexpr double kLeastSwapDb = 1;

/// libmysofa silently leaves out any variable that is not stored as 64-bit floats.
constexpr std::string_view kOnlyDoubles =
    "is not stored as 64-bit floats, and libmysofa reads no other type; save it as `double`";

/// Whether the file has a variable that libmysofa left out. HDF5 stores names as plain text, so the
/// file's bytes can be searched for the name.
bool is_left_out(const MYSOFA_ARRAY& array, std::string_view name, std::string_view file) {
  return values_of(array).empty() && array.attributes == nullptr &&
         file.find(name) != std::string_view::npos;
}

/// Why the file cannot be used; empty if it can. libmysofa's own check refuses many usable files.
std::string find_fault(const MYSOFA_HRTF& sofa, std::string_view file) {
  const std::string_view convention = attribute(sofa.attributes, "SOFAConventions");
  if (convention != "SimpleFreeFieldHRIR")
    return fmt::format("its convention is {}, not `SimpleFreeFieldHRIR`",
                       text::backticked(convention));
  // SOFA's dimensions are R receivers, M measurements, and N samples in each response.
  if (sofa.R != 2) return fmt::format("it has {} receivers, not two ears", sofa.R);
  if (sofa.M == 0 || sofa.M > kMostMeasurements)
    return fmt::format("it has {} measurements, not 1 to {}", sofa.M, kMostMeasurements);
  for (const auto& [name, array] : {std::pair{"Data.IR", &sofa.DataIR},
                                    {"Data.SamplingRate", &sofa.DataSamplingRate},
                                    {"SourcePosition", &sofa.SourcePosition}}) {
    if (is_left_out(*array, name, file)) return fmt::format("its `{}` {}", name, kOnlyDoubles);
    if (values_of(*array).empty()) return fmt::format("it has no `{}`", name);
  }
  const std::size_t delays = values_of(sofa.DataDelay).size();
  if (sofa.N == 0 || values_of(sofa.DataIR).size() != std::size_t{2} * sofa.M * sofa.N ||
      values_of(sofa.SourcePosition).size() != std::size_t{3} * sofa.M ||
      (delays != 0 && delays != 2 && delays != std::size_t{2} * sofa.M)) {
    return "its arrays do not have the sizes that it states";
  }
  const float rate = sofa.DataSamplingRate.values[0];
  if (!(rate >= 8000 && rate <= 768000)) return fmt::format("its sample rate is {} Hz", rate);
  if (!std::ranges::all_of(values_of(sofa.DataIR), is_sane) ||
      !std::ranges::all_of(values_of(sofa.SourcePosition), is_sane)) {
    return "it has NaN or infinite values";
  }
  if (std::ranges::all_of(values_of(sofa.DataIR), [](float value) { return value == 0; }))
    return "all its responses are silent";
  const auto is_short = [rate](float delay) {
    return std::abs(delay) <= kLongestDelaySeconds * rate;
  };
  return std::ranges::all_of(values_of(sofa.DataDelay), is_short)
             ? ""
             : "it has delays of more than 0.1 s";
}

/// A warning for each optional variable that the file has, but libmysofa could not read.
std::vector<std::string> find_ignored_variables(const MYSOFA_HRTF& sofa, std::string_view file) {
  std::vector<std::string> problems;
  for (const auto& [name, array] : {std::pair{"Data.Delay", &sofa.DataDelay},
                                    {"ListenerPosition", &sofa.ListenerPosition},
                                    {"ListenerView", &sofa.ListenerView},
                                    {"ListenerUp", &sofa.ListenerUp}}) {
    if (is_left_out(*array, name, file))
      problems.push_back(fmt::format("`{}` is ignored, as it {}", name, kOnlyDoubles));
  }
  return problems;
}

/// How much louder the nearer ear is than the other, in dB, over the sources that lie to one side.
/// Only these levels show which ear comes first in the data: several published sets list the right
/// ear first in `ReceiverPosition`, and yet have the left first in their data.
double near_ear_advantage_db(const HrirSet& set) {
  constexpr double kLeastSideways = 0.5;  // 30 degrees from the median plane
  double near = 0;
  double far = 0;
  for (std::size_t index = 0; index < set.directions.size(); ++index) {
    const double rightwards = set.directions[index].x;
    if (std::abs(rightwards) < kLeastSideways) continue;
    near += energy_of(set.responses[index][rightwards > 0 ? 1 : 0].samples);
    far += energy_of(set.responses[index][rightwards > 0 ? 0 : 1].samples);
  }
  constexpr double kFloor = 1e-30;
  return portable::gain_to_decibels(std::sqrt((near + kFloor) / (far + kFloor)));
}

/// The furthest measurement of each direction, in file order.
std::vector<std::size_t> distinct_measurements(const std::vector<Vec3>& positions) {
  constexpr double kSame = SphereMesh::kSameDirection;
  // Indices into `kept`, by the x of their direction, so that only a few need to be compared.
  std::multimap<double, std::size_t> by_x;
  std::vector<std::size_t> kept;
  for (std::size_t index = 0; index < positions.size(); ++index) {
    const Vec3& position = positions[index];
    const Vec3 direction = normalized(position);
    if (direction == Vec3{}) continue;
    const auto end = by_x.upper_bound(direction.x + kSame);
    const auto twin =
        std::find_if(by_x.lower_bound(direction.x - kSame), end, [&](const auto& entry) {
          return length(normalized(positions[kept[entry.second]]) - direction) < kSame;
        });
    if (twin == end) {
      by_x.emplace(direction.x, kept.size());
      kept.push_back(index);
    } else if (length(position) > length(positions[kept[twin->second]])) {
      kept[twin->second] = index;
    }
  }
  return kept;
}

/// Whether a file is shorter than its header, the superblock, says. SOFA files are HDF5 files.
bool is_cut_hdf5(std::string_view file) {
  // The little-endian integer in `count` bytes from `offset`.
  const auto number = [&](std::size_t offset, std::size_t count) {
    std::uint64_t value = 0;
    for (std::size_t at = std::min(offset + count, file.size()); at > offset; --at)
      value = value << 8 | static_cast<unsigned char>(file[at - 1]);
    return value;
  };
  // The superblock's third address is the end of the file. Where the addresses begin depends on the
  // superblock's version, and so does the byte that gives their `width`.
  const auto version = number(8, 1);
  const std::size_t width = number(version < 2 ? 13 : 9, 1);
  const std::size_t third_address = (version == 0 ? 24 : version == 1 ? 28 : 12) + 2 * width;
  return file.size() < third_address + width || number(third_address, width) > file.size();
}

/// Why libmysofa gave `error` for this file.
std::string load_failure(std::string_view file, int error) {
  if (is_cut_hdf5(file)) return "it is damaged: it was cut short";
  if (error == MYSOFA_NO_MEMORY) return "there is not enough memory to load it";
  // libmysofa misstates its own version, so the advice to upgrade is given whatever the version.
  const std::string limit =
      "libmysofa 1.3.1 refuses some valid large files, which 1.3.2 reads; upgrade it, or save the "
      "file with fewer or shorter responses";
  // The library's limits are on the decompressed arrays, so a small file can exceed them too, but
  // seldom does.
  constexpr std::size_t kLargeBytes = 4 << 20;
  if (file.size() >= kLargeBytes) return "the file is complete, but " + limit;
  return "the file is complete, but libmysofa cannot read it. It may be corrupt, not SOFA, or of a "
         "kind of HDF5 that libmysofa lacks. Also, " +
         limit;
}

}  // namespace

HrirSet read_sofa(const SofaFile& file, std::vector<std::string>* warnings) {
  const auto refuse = [&](const std::string& cause) {
    return InputError(fmt::format("cannot use {} as an HRTF: {}", file.name, cause));
  };
  if (!file.bytes.starts_with("\x89HDF")) throw refuse("it is not a SOFA file");
  int error = 0;
  // libmysofa takes the name "-" to mean standard input.
  const std::unique_ptr<MYSOFA_HRTF, decltype(&mysofa_free)> sofa(
      mysofa_load(file.path == "-" ? "./-" : platform::path_text(file.path).c_str(), &error),
      mysofa_free);
  // `error` is ignored if the file loaded. It then concerns only one variable, which may be an
  // extra variable of text.
  if (!sofa) throw refuse(load_failure(file.bytes, error));
  if (const std::string fault = find_fault(*sofa, file.bytes); !fault.empty()) throw refuse(fault);

  std::vector<std::string> problems = find_ignored_variables(*sofa, file.bytes);
  const std::vector<Vec3> positions = source_positions(*sofa, problems);
  HrirSet set{static_cast<int>(std::lround(sofa->DataSamplingRate.values[0]))};
  const std::span<const float> delays = values_of(sofa->DataDelay);
  for (const std::size_t index : distinct_measurements(positions)) {
    set.directions.push_back(normalized(positions[index]));
    auto& ears = set.responses.emplace_back();
    for (std::size_t ear = 0; ear < 2; ++ear) {
      // A file may have one delay for each ear, or one for each response. The `%` handles both.
      const auto samples = values_of(sofa->DataIR).subspan((2 * index + ear) * sofa->N, sofa->N);
      ears[ear] = {{samples.begin(), samples.end()},
                   delays.empty() ? 0 : delays[(2 * index + ear) % delays.size()]};
    }
  }
  if (set.directions.empty()) throw refuse("all its sources are at the listener");
  if (warnings == nullptr) return set;
  if (const double advantage = near_ear_advantage_db(set); advantage < -kLeastSwapDb) {
    problems.push_back(
        fmt::format("the ears seem swapped, as a source to one side is {:.1f} dB louder in the far "
                    "ear; put the "
                    "left ear first in `Data.IR`, and count azimuths towards the left",
                    -advantage));
  }
  for (const std::string& problem : problems)
    warnings->push_back(fmt::format("in {}, {}", file.name, problem));
  return set;
}

std::optional<std::string> truncation_warning(const HrirSet& set, std::string_view name,
                                              Binaural method) {
  if (method == Binaural::exact) return std::nullopt;
  double first = INFINITY;  // frames
  double last = 0;
  for (const auto& ears : set.responses) {
    for (const auto& [samples, delay] : ears) {
      std::vector<double> energy(samples.size());  // up to each sample
      std::transform_inclusive_scan(samples.begin(), samples.end(), energy.begin(), std::plus(),
                                    [](double sample) { return sample * sample; });
      if (energy.back() == 0) continue;
      const auto frame_with = [&, start = delay](double share) {
        return start + static_cast<double>(std::ranges::lower_bound(energy, share * energy.back()) -
                                           energy.begin());
      };
      first = std::min(first, frame_with(kOnsetShare));
      last = std::max(last, frame_with(1));
    }
  }
  const double seconds = (last - first) / set.rate;
  if (seconds <= kLongestResponseSeconds) return std::nullopt;
  return fmt::format(
      "the responses in {} last {:.4g} ms, and are cut to {} ms; `exact` binaural plays them whole",
      name, 1000 * seconds,
      1000 * (method == Binaural::fitted ? kLongestResponseSeconds : kDecoderSeconds));
}

}  // namespace earshot::spatial
