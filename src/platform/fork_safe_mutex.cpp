#include "platform/fork_safe_mutex.h"

#include <set>

#include "platform/fork.h"

namespace earshot::platform {
namespace {

/// Every ForkSafeMutex that exists.
struct AllMutexes {
  std::mutex guard;
  std::set<ForkSafeMutex*> members;
};

AllMutexes& all_mutexes();

void lock_all() {
  all_mutexes().guard.lock();
  for (ForkSafeMutex* mutex : all_mutexes().members) mutex->lock();
}

void unlock_all() {
  for (ForkSafeMutex* mutex : all_mutexes().members) mutex->unlock();
  all_mutexes().guard.unlock();
}

/// Never destroyed, as a static ForkSafeMutex may outlive any other static object.
AllMutexes& all_mutexes() {
  static AllMutexes* const all = [] {
    on_fork({.before = lock_all, .in_parent = unlock_all, .in_child = unlock_all});
    return new AllMutexes;
  }();
  return *all;
}

}  // namespace

ForkSafeMutex::ForkSafeMutex() {
  const std::lock_guard guard(all_mutexes().guard);
  all_mutexes().members.insert(this);
}

ForkSafeMutex::~ForkSafeMutex() {
  const std::lock_guard guard(all_mutexes().guard);
  all_mutexes().members.erase(this);
}

}  // namespace earshot::platform
