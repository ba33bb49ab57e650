#include "scene/read/labels.h"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "scene/limits.h"

namespace earshot::scene {

void read_labels(const Field& object, Source& source) {
  std::set<std::string_view> seen;
  for (const auto& [name, field] : object.members()) {
    const std::string plain = text::lowercase(text::trim(name));
    if (plain.empty() || plain == "time" || plain == "source" ||
        std::ranges::count(kTraceColumns, plain) > 0)
      field.fail("a label needs a name that no column of the trace has");
    if (!seen.insert(name).second)
      field.fail("duplicate key: there is a label of this name already");
    if (!field.is_text() && !field.is_number()) field.fail_expected("text or a number");
    Label label{std::string(name),
                field.is_text() ? field.text() : fmt::format("{}", field.number()),
                field.is_number()};
    if (plain == "class") source.event_class = static_cast<int>(field.integer(0, 1'000'000'000));
    const auto old = std::ranges::find(source.labels, name, &Label::name);
    (old != source.labels.end() ? *old : source.labels.emplace_back()) = std::move(label);
    if (source.labels.size() > kMaxLabels)
      field.fail(fmt::format("a source has up to {} labels", kMaxLabels));
  }
}

void read_labels(const Field& object, Sound& sound) {
  Source labelled;
  read_labels(object, labelled);
  sound.labels = std::move(labelled.labels);
  sound.event_class = labelled.event_class;
}

}  // namespace earshot::scene
