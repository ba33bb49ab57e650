#include "api/error.h"

namespace earshot::api {
namespace {

/// Stands in when there is no memory even for an error. Its message is short enough for a string
/// to hold without allocating.
EarshotError* out_of_memory() {
  static EarshotError error{{ErrorKind::out_of_memory, "out of memory"}};
  return &error;
}

EarshotFindings current_findings() {
  try {
    throw;
  } catch (const FaultyScene& scene) {
    return EarshotFindings(scene.diagnostics);
  } catch (...) {
    return {};
  }
}

}  // namespace

EarshotError* current_error() noexcept {
  try {
    return new EarshotError{current_failure(), current_findings()};
  } catch (...) {
    return out_of_memory();
  }
}

std::filesystem::path path_from(const std::string& utf8) {
  return std::u8string(utf8.begin(), utf8.end());
}

}  // namespace earshot::api

EarshotErrorKind earshot_error_kind(const EarshotError* error) {
  switch (error->failure.kind) {
    case earshot::ErrorKind::bad_input: return EARSHOT_BAD_INPUT;
    case earshot::ErrorKind::output_failure: return EARSHOT_OUTPUT_FAILURE;
    case earshot::ErrorKind::out_of_memory: return EARSHOT_OUT_OF_MEMORY;
    case earshot::ErrorKind::cancelled: return EARSHOT_CANCELLED;
    case earshot::ErrorKind::internal: break;
  }
  return EARSHOT_INTERNAL_ERROR;
}

const char* earshot_error_message(const EarshotError* error) {
  return error->failure.message.c_str();
}

const EarshotFindings* earshot_error_findings(const EarshotError* error) {
  return &error->findings;
}

void earshot_error_destroy(EarshotError* error) {
  if (error != earshot::api::out_of_memory()) delete error;
}
