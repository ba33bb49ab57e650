// How an exported function fails: it sets an error code, and notes the reason for the log.

#include "openal/calls.h"

#include "tracks/limits.h"

namespace earshot::openal {
namespace {

void note(const Refusal& refusal) noexcept try {
  if (!kLogsRefusals || !refusal.range) return note_refusal(refusal.error, refusal.reason);
  const auto [min, max] = *refusal.range;
  note_refusal(refusal.error,
               fmt::format("{} {}", refusal.reason,
                           min <= -al::kAny ? "finite" : tracks::describe_range(min, max)));
} catch (const std::exception&) {
  note_refusal(refusal.error, {});
}

/// Notes the exception that is being handled, and returns its error code. `otherwise` is the code
/// of a failure that is neither a Refusal nor a lack of memory.
int note_exception(int otherwise) noexcept try { throw; } catch (const Refusal& refusal) {
  note(refusal);
  return refusal.error;
} catch (...) {
  static_assert(AL_OUT_OF_MEMORY == ALC_OUT_OF_MEMORY);
  const Failure failure = note_current_failure();
  const int error = failure.kind == ErrorKind::out_of_memory ? AL_OUT_OF_MEMORY : otherwise;
  note_refusal(error, failure.message);
  return error;
}

}  // namespace

void refuse_alc_call(const ALCdevice* handle, const Refusal& refusal) {
  note(refusal);
  set_alc_error(handle, refusal.error);
}

void fail_alc_call(const ALCdevice* handle) noexcept {
  set_alc_error(handle, note_exception(ALC_INVALID_VALUE));
}

void fail_al_call(ALCcontext& context) noexcept {
  // AL_OUT_OF_MEMORY is the only AL error that does not blame the program's arguments.
  const al::Error error{note_exception(AL_OUT_OF_MEMORY)};
  const std::lock_guard lock(context.device->mutex);
  if (context.state != nullptr) context.state->raise(error);
}

void note_context_error(al::Error error, const char* reason, const al::AttributeInfo* ranged) {
  Refusal refusal{static_cast<int>(error), reason};
  if (ranged != nullptr) {
    refusal.range = {ranged->min, ranged->max};
    if (ranged->kind == al::Kind::flag || ranged->kind == al::Kind::choice)
      refusal.reason = "the value must be a whole number";
  }
  note(refusal);
}

}  // namespace earshot::openal
