#pragma once

#include <mutex>

namespace earshot::platform {

/// A mutex that `fork` waits for. A forked child therefore always finds it unlocked, and finds the
/// guarded data consistent. Hold it only briefly. While holding it, do not lock, create or destroy
/// another ForkSafeMutex.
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
