#pragma once

#include <cstdint>

/// Counts what goes through `operator new` and `operator delete`, in this program and its
/// libraries.
namespace earshot::test {

/// The calls of either that threads other than the first have made.
std::int64_t memory_calls_of_other_threads();

std::int64_t allocations_of_this_thread();

std::int64_t bytes_in_use();

/// While this is set, every allocation of the calling thread throws std::bad_alloc.
void set_out_of_memory(bool is_out);

}  // namespace earshot::test
