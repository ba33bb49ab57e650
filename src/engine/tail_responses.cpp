#include "engine/tail_responses.h"

#include <algorithm>
#include <functional>

namespace earshot::engine {
namespace {

int pieces_in(Frame frames, const propagation::TailNoise& noise) {
  return static_cast<int>((frames - 1) / noise.partitioning().period() + 1);
}

}  // namespace

TailResponses::TailResponses(std::uint64_t seed, const al::Properties& source,
                             const propagation::Surroundings& surroundings)
    : seed_(seed),
      source_(&source),
      surroundings_(&surroundings),
      tracer_(&surroundings.site().traced_tails()->tracer()),
      noise_(&surroundings.site().traced_tails()->noise()),
      stores_(pieces_in(noise_->onset_at(tracer_->span()) + surroundings.site().tail_frames(),
                        *noise_)),
      responses_(stores_.size() + 3),
      stances_(noise_->partitioning().period() / noise_->waves().hop() + 1) {}

double TailResponses::choose(Frame number, Frame frame, bool is_onset) {
  const propagation::TailSetting setting =
      tail_setting_at(seed_, *source_, *surroundings_, surroundings_->seconds(frame));
  const std::shared_ptr<const Recipe> before = latest_;
  const bool is_at_rest = before && before->setting == setting;
  // While something moves, the rays of a place nearby will do. A new sound, or a source at rest,
  // gets those of its own place, so that it does not depend on how it came there.
  const bool is_exact = is_onset || is_at_rest;
  if (!is_at_rest || !before->is_exact) {
    rays::Workers workers;
    if (workers_ != nullptr) workers = std::bind_front(&mixer::WorkerPool::run, workers_);
    const bool is_as_long = before && before->setting.frames == setting.frames;
    latest_ = std::make_shared<const Recipe>(
        Recipe{setting, source_->curve(),
               tracer_->trace(setting, is_as_long ? before->rays : propagation::TailRays{},
                              is_exact, workers),
               is_exact, pieces_in(noise_->frames_of(setting), *noise_)});
  }
  response(number) = {latest_, frame, setting.listener};
  // The response takes input until the end of the period `number`, and a partition's output runs on
  // for a period after its taps.
  end_ = std::max(end_, (number + latest_->pieces + 2) * noise_->partitioning().period());
  if (is_onset) return 1;
  return noise_->waves().correlation_over(setting.source - before->setting.source) *
         noise_->waves().correlation_over(setting.listener.position -
                                          before->setting.listener.position);
}

const dsp::Partitioning::Piece* TailResponses::piece(Frame number, int index) {
  Response& wanted = response(number);
  const Recipe& recipe = *wanted.recipe;
  if (index >= recipe.pieces) return nullptr;
  std::array<Store, 3>& stores = stores_[index];
  const auto take = [number](Store& store) {
    store.last_user = number;
    return &store.piece;
  };
  for (Store& store : stores) {
    if (store.last_user == number) return take(store);
  }

  const dsp::Partitioning& partitioning = noise_->partitioning();
  const Frame first = wanted.frame + Frame{index} * partitioning.period();
  stances_.front() = wanted.reached;
  for (Frame hop = 1; hop < std::ssize(stances_); ++hop)
    stances_[hop] =
        stance_at(*surroundings_, surroundings_->seconds(first + hop * noise_->waves().hop()));
  wanted.reached = stances_.back();
  const bool is_still =
      std::ranges::count(stances_, recipe.setting.listener) == std::ssize(stances_);
  for (Store& store : stores) {
    if (is_still && store.still_recipe == wanted.recipe) return take(store);
  }

  // The first store that the convolver has done with is overwritten, so the others stay empty.
  Store& store = *std::ranges::find_if(
      stores, [&](const Store& one) { return one.last_user <= number - (index == 0 ? 3 : 2); });
  store.still_recipe = is_still ? wanted.recipe : nullptr;
  noise_->write(recipe.setting, recipe.rays, index, stances_,
                partitioning.clear(store.piece, noise_->channels()));
  partitioning.transform(store.piece, index);
  return take(store);
}

}  // namespace earshot::engine
