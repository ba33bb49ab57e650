#include "saving/device_takes.h"

#include <utility>

#include "platform/environment.h"

namespace earshot::saving {

DeviceTakes::DeviceTakes(const std::filesystem::path& path, bool real_time)
    : path_(std::filesystem::absolute(path)),
      is_launched_(!platform::environment_variable(kLaunchedVariable).empty()),
      real_time_(real_time) {}

void DeviceTakes::write(const al::Command& command) {
  // A change of the device's format comes as a Note, and concerns every take. For any other command
  // one of these pointers is null, and `get_if` of a null pointer gives null again.
  const auto* action = std::get_if<al::ContextAction>(&command.action);
  const auto* note = std::get_if<al::Note>(action);
  if (const auto* output =
          note != nullptr ? std::get_if<al::OutputChange>(note->change.get()) : nullptr) {
    output_ = *output;
    output_frame_ = command.frame;
    only_take_ = {};
    for (auto& take : takes_) take.second.change_output(command.frame, output_);
    return;
  }
  if (std::get_if<al::CreateContext>(action) != nullptr) {
    // The first take begins when the device's current format began, and a later take when its
    // context is created. A context that the program made only to query the device leaves no files,
    // and so does not count as the first take.
    const bool is_first = takes_.empty() && !has_ended_take_;
    takes_.try_emplace(command.context, path_, is_launched_, output_,
                       is_first ? output_frame_ : command.frame);
    only_take_ = {};
  }
  takes_.at(command.context).write(command);
  if (std::get_if<al::DestroyContext>(action) != nullptr) end_take(command);
}

void DeviceTakes::end_take(const al::Command& command) {
  auto take = takes_.extract(command.context);
  take.mapped().flush(command.frame);
  if (!take.mapped().has_files()) return;
  const bool is_only = !std::exchange(has_ended_take_, true) && takes_.empty();
  if (is_only && real_time_) only_take_ = std::move(take);
}

void DeviceTakes::flush(Frame device_frame) {
  for (auto& take : takes_) take.second.flush(device_frame);
}

void DeviceTakes::finish(Frame device_frame) {
  flush(device_frame);
  if (only_take_) only_take_.mapped().extend(device_frame);
}

}  // namespace earshot::saving
