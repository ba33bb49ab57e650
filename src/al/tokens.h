#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "acoustics/distance.h"

/// The OpenAL 1.1 state machine. A token is one of OpenAL's integer constants, such as AL_PLAYING.
/// The enumerators here have the values of the tokens that they stand for.
namespace earshot::al {

using Token = std::int32_t;

/// The names of objects, which in OpenAL are integers. No source has the name 0, and the buffer 0
/// is the null buffer.
enum class ContextName : std::uint32_t {};
enum class SourceName : std::uint32_t {};
enum class BufferName : std::uint32_t {};
enum class FilterName : std::uint32_t {};
enum class EffectName : std::uint32_t {};
enum class SlotName : std::uint32_t {};

enum class Error : Token {
  none = 0,
  invalid_name = 0xA001,
  invalid_enum = 0xA002,
  invalid_value = 0xA003,
  invalid_operation = 0xA004,
  out_of_memory = 0xA005,
};

enum class SourceState : Token {
  initial = 0x1011,
  playing = 0x1012,
  paused = 0x1013,
  stopped = 0x1014,
};

enum class SourceType : Token {
  static_buffer = 0x1028,
  streaming = 0x1029,
  undetermined = 0x1030,
};

enum class OffsetUnit : Token { seconds = 0x1024, samples = 0x1025, bytes = 0x1026 };

enum class Capability : Token {
  source_distance_model = 0x200,  ///< AL_EXT_source_distance_model
  distance_delay = 0x27D000,      ///< AL_AAX_distance_delay_model
  stop_on_disconnect = 0x19AB,    ///< AL_SOFTX_hold_on_disconnect
};

/// The state transition commands (OpenAL 1.1, 4.3.6).
enum class Transition { play, pause, stop, rewind };

/// What a distance model's token stands for.
struct ModelInfo {
  Token token;
  std::string_view token_name;  ///< empty for the one model that the C API cannot name
  acoustics::DistanceModel model;
  bool delayed;  ///< whether the model includes distance delay: the sound's travel time
};

/// Every model, with and without distance delay.
std::span<const ModelInfo> distance_models();

/// Null if `token` is not a distance model.
const ModelInfo* find_model(Token token);

Token token_of(acoustics::DistanceModel model, bool delayed);

/// The token's name, such as "AL_INVALID_VALUE".
std::string_view name_of(Error error);

}  // namespace earshot::al
