#include "spatial/hrtf/sofa_positions.h"

#include <fmt/format.h>

#include <algorithm>

#include "math/portable.h"
#include "spatial/hrtf/sofa_arrays.h"
#include "text/words.h"

namespace earshot::spatial {
namespace {

/// The usual pose of a listener, on Earshot's axes: looking ahead, and upright.
constexpr Vec3 kUsualView{0, 0, -1};
constexpr Vec3 kUsualUp{0, 1, 0};
/// Directions of length 1 that are closer than this differ only by rounding.
constexpr double kSamePose = 1e-6;

bool has_type(const MYSOFA_ARRAY& array, std::string_view type) {
  return text::equal_ignoring_case(text::trim(attribute(array.attributes, "Type")), type);
}

/// SOFA has +X ahead, +Y left and +Z up.
Vec3 from_cartesian(const float* point) { return {-point[1], point[2], -point[0]}; }

/// One of the SOFA variables `ListenerPosition`, `ListenerView` and `ListenerUp`, which has one
/// point for all measurements or one for each.
class ListenerPoints {
 public:
  ListenerPoints(const MYSOFA_ARRAY& array, bool is_spherical)
      : values_(values_of(array)), is_spherical_(is_spherical) {}

  [[nodiscard]] bool is_usable(std::size_t measurements) const {
    return (values_.empty() || values_.size() == 3 || values_.size() == 3 * measurements) &&
           std::ranges::all_of(values_, is_sane);
  }

  /// `usual` stands in for a variable that the file lacks.
  [[nodiscard]] Vec3 at(std::size_t measurement, const Vec3& usual) const {
    if (values_.empty()) return usual;
    const float* point = &values_[3 * measurement % values_.size()];
    return is_spherical_ ? portable::direction_of(point[0], point[1]) * point[2]
                         : from_cartesian(point);
  }

 private:
  std::span<const float> values_;
  bool is_spherical_;
};

/// `offset` in the frame of a head that looks along `view`, which has a length of 1.
Vec3 seen_from_head(const Vec3& offset, const Vec3& view, const Vec3& up) {
  Vec3 right = cross(view, normalized(up));
  // An up vector along the view says nothing, so the head is taken as upright.
  if (length(right) < kSamePose) right = cross(view, kUsualUp);
  if (length(right) < kSamePose) right = cross(kUsualView, kUsualUp);
  right = normalized(right);
  const Vec3 top = cross(right, view);
  // With the usual pose the offset is returned as it is, free of rounding errors.
  if (length(view - kUsualView) < kSamePose && length(top - kUsualUp) < kSamePose) return offset;
  return {dot(offset, right), dot(offset, top), -dot(offset, view)};
}

/// Whether the up vector is azimuth, elevation and radius.
bool has_spherical_up(const MYSOFA_HRTF& sofa) {
  const auto up = values_of(sofa.ListenerUp);
  // As angles, the usual (0, 0, 1) would point ahead, so its writer meant it as x, y and z.
  if (up.size() == 3 && up[0] == 0 && up[1] == 0) return false;
  // The up vector has the coordinate type of the view, unless it states its own.
  return has_type(sofa.ListenerUp, "spherical") ||
         (!has_type(sofa.ListenerUp, "cartesian") && has_type(sofa.ListenerView, "spherical"));
}

}  // namespace

std::vector<Vec3> source_positions(const MYSOFA_HRTF& sofa, std::vector<std::string>& warnings) {
  // A variable that cannot be used gives a warning, and is treated as missing. `sofa.M` is the
  // number of measurements.
  const auto points_of = [&](std::string_view name, const MYSOFA_ARRAY& array, bool is_spherical) {
    const ListenerPoints points(array, is_spherical);
    if (points.is_usable(sofa.M)) return points;
    warnings.push_back(fmt::format(
        "`{}` is ignored; give it three finite numbers, once or for each measurement", name));
    return ListenerPoints(/*array=*/{}, /*is_spherical=*/false);
  };
  const ListenerPoints places = points_of("ListenerPosition", sofa.ListenerPosition,
                                          has_type(sofa.ListenerPosition, "spherical"));
  const ListenerPoints views =
      points_of("ListenerView", sofa.ListenerView, has_type(sofa.ListenerView, "spherical"));
  const ListenerPoints ups = points_of("ListenerUp", sofa.ListenerUp, has_spherical_up(sofa));
  const bool is_cartesian = has_type(sofa.SourcePosition, "cartesian");
  bool lacks_view = false;
  std::vector<Vec3> positions;
  for (std::size_t index = 0; index < sofa.M; ++index) {
    const Vec3 listener = places.at(index, {});
    const float* point = sofa.SourcePosition.values + 3 * index;
    // With the listener at the origin, a radius of 0 means that the distance is not known, and 1
    // stands in for it.
    const double radius = point[2] > 0 ? point[2] : listener == Vec3{} ? 1 : 0;
    const Vec3 source =
        is_cartesian ? from_cartesian(point) : portable::direction_of(point[0], point[1]) * radius;
    const Vec3 view = normalized(views.at(index, kUsualView));
    lacks_view = lacks_view || view == Vec3{};
    positions.push_back(seen_from_head(listener == Vec3{} ? source : source - listener,
                                       view == Vec3{} ? kUsualView : view,
                                       ups.at(index, kUsualUp)));
  }
  if (lacks_view) {
    warnings.emplace_back(
        "`ListenerView` has a length of 0, so the listener is taken to face +X; check its `Type`, "
        "and save it as `double`");
  }
  return positions;
}

}  // namespace earshot::spatial
