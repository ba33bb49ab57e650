#pragma once

#include <filesystem>
#include <string>

#include "api/findings.h"
#include "errors/errors.h"

/// A failure, in the form that the C API hands out. If a scene's errors caused the failure,
/// `findings` lists them, with the scene's warnings. Otherwise it is empty.
struct EarshotError {
  earshot::Failure failure;
  EarshotFindings findings{};
};

/// The border between C callers and our C++: exceptions become values, and arguments are checked.
namespace earshot::api {

/// Thrown for a scene that has errors, so that the caller gets each of them as a finding.
struct FaultyScene : InputError {
  explicit FaultyScene(scene::Diagnostics found)
      : InputError(found.text()), diagnostics(std::move(found)) {}

  scene::Diagnostics diagnostics;
};

/// In a catch block, converts the exception to an error, which the caller must destroy.
EarshotError* current_error() noexcept;

/// Runs the body of a C function. Returns null, or the error for whatever `body` throws.
template <class Body>
EarshotError* guarded(const Body& body) noexcept {
  try {
    body();
    return nullptr;
  } catch (...) {
    return current_error();
  }
}

/// Returns a pointer argument. Throws InputError, with the parameter's name, if it is null.
template <class Target>
Target* required(Target* pointer, const char* name) {
  if (pointer == nullptr) throw InputError(std::string("the argument `") + name + "` is NULL");
  return pointer;
}

/// The body of a C function that gives its caller a new object through `result`. `make` returns the
/// object by value. After a failure, `*result` is null.
template <class Object, class Make>
EarshotError* create(Object** result, const char* parameter_name, const Make& make) {
  return guarded([&] {
    *required(result, parameter_name) = nullptr;
    *result = new Object(make());
  });
}

/// A path argument, which is UTF-8 on every system.
std::filesystem::path path_from(const std::string& utf8);

}  // namespace earshot::api
