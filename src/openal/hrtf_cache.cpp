#include "openal/hrtf_cache.h"

#include <map>
#include <mutex>

#include "errors/errors.h"
#include "inputs/hrtf_file.h"
#include "math/float_environment.h"

namespace earshot::openal {
namespace {

/// Returns the cached value for `key`, and calls `make` if there is none. Each instantiation of
/// this template has its own cache. That is never destroyed, so exit handlers can use it.
template <class Value, class Key, class Make>
std::shared_ptr<const Value> find_or_make(const Key& key, const Make& make) {
  struct Cache {
    std::mutex mutex;
    std::map<Key, std::shared_ptr<const Value>> values;
  };
  static auto* const cache = new Cache;
  std::unique_lock lock(cache->mutex);
  if (const auto found = cache->values.find(key); found != cache->values.end())
    return found->second;
  lock.unlock();
  // The program may have changed how this thread rounds floats, which must not affect the value.
  const StandardFloatEnvironment float_environment;
  std::shared_ptr<const Value> value = make();
  lock.lock();
  return cache->values.try_emplace(key, std::move(value)).first->second;
}

}  // namespace

std::shared_ptr<const spatial::HrirSet> cached_responses(const std::string& file) try {
  return find_or_make<spatial::HrirSet>(file, [&] {
    return std::make_shared<spatial::HrirSet>(
        inputs::read_hrir_set(file.empty() ? inputs::default_sofa() : inputs::Input(file)));
  });
} catch (const InputError&) {
  return nullptr;
}

std::string name_of_responses(const std::string& file) {
  return file.empty() ? "MIT KEMAR" : std::filesystem::path(file).stem().string();
}

std::shared_ptr<const spatial::FittedHrtf> cached_hrtf(
    const std::shared_ptr<const spatial::HrirSet>& set, int rate) {
  return find_or_make<spatial::FittedHrtf>(
      std::pair(set.get(), rate), [&] { return std::make_shared<spatial::FittedHrtf>(set, rate); });
}

}  // namespace earshot::openal
