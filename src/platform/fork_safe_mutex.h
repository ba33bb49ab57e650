#pragma once

#include <mutex>

namespace earshot::platform {

/// A mutex that a forked child always finds unlocked, with the data that it guards in a whole
/// state, because `fork` waits until no thread holds it. So hold it briefly, and take no other
/// ForkSafeMutex meanwhile, nor create or destroy one.
class ForkSafeMutex {
 public:
  ForkSafeMutex();
  ~ForkSafeMutex();
  ForkSafeMutex(const ForkSafeMutex&) = delete;
  ForkSafeMutex& operator=(const ForkSafeMutex&) = delete;

  void lock() { mutex_.lock(); }
  void unlock() { mutex_.unlock(); }

 private:
  std::mutex mutex_;
};

}  // namespace earshot::platform
