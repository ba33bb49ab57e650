#include "cli/exit_status.h"

#include <doctest/doctest.h>

#include <new>
#include <system_error>

namespace {

template <class Exception>
int status_after_throwing(const Exception& exception) {
  try {
    throw exception;
  } catch (...) {
    return static_cast<int>(earshot::cli::exit_status_of(earshot::current_failure().kind));
  }
}

}  // namespace

TEST_CASE("Each kind of failure has the exit status that the manual gives") {
  CHECK(status_after_throwing(earshot::InputError("")) == 2);
  CHECK(status_after_throwing(std::bad_alloc()) == 2);
  CHECK(status_after_throwing(earshot::OutputError("")) == 3);
  CHECK(status_after_throwing(std::system_error(std::make_error_code(std::errc::io_error))) == 3);
  CHECK(status_after_throwing(earshot::Cancelled("")) == 3);
  CHECK(status_after_throwing(std::out_of_range("")) == 4);
  CHECK(status_after_throwing(std::runtime_error("")) == 4);
}
