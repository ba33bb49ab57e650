#include "errors/errors.h"

#include <new>
#include <system_error>

namespace earshot {
namespace {

Failure internal_failure(const std::string& cause) {
  return {ErrorKind::internal, "internal error: " + cause + "; this is a bug in Earshot"};
}

}  // namespace

Failure current_failure() {
  try {
    throw;
  } catch (const InputError& error) {
    return {ErrorKind::bad_input, error.what()};
  } catch (const OutputError& error) {
    return {ErrorKind::output_failure, error.what()};
  } catch (const Cancelled& error) {
    return {ErrorKind::cancelled, error.what()};
  } catch (const std::system_error& error) {  // std::filesystem's errors are among these
    return {ErrorKind::output_failure, error.what()};
  } catch (const std::bad_alloc&) {
    return {ErrorKind::out_of_memory, "out of memory: the input is too large for this machine"};
  } catch (const std::exception& error) {
    return internal_failure(error.what());
  } catch (...) {
    return internal_failure("an exception of an unknown type");
  }
}

}  // namespace earshot
