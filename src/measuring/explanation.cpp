// The search goes by the number of changed settings: none, one, two and so on. For each number it
// tries every set of distance settings, and every set of cone settings. It also adds one setting to
// each of the best few smaller sets. A Guess is one set of changes, and its cost says how badly it
// fits the readings.

#include "measuring/explanation.h"

#include <algorithm>
#include <bit>
#include <cmath>

namespace earshot::measuring {
namespace {

constexpr int kMostChanges = 7;
constexpr std::size_t kSetsExtended = 3;

/// Whether two costs differ by no more than noise, or than errors of about 0.015 dB.
bool is_as_good(double cost, double best) { return cost <= 1.15 * best + 0.01; }

/// A guess's lag is how many steps of 20 ms the source's path runs behind its sound. An engine that
/// updates its gains 20 times a second, and smooths them, stays within these bounds.
bool has_unusual_lag(const Guess& guess) { return guess.lag < -1 || guess.lag > 2; }

/// Whether a guess with one more change replaces `simpler`, which explains the readings too. It
/// must be far better, or do without an unusual lag. On a path that only recedes, a lag and a
/// constant level can imitate a wrong rolloff exactly.
bool is_worth_a_change(const Guess& guess, const Guess& simpler) {
  return guess.cost < simpler.cost / 8 ||
         (has_unusual_lag(simpler) && !has_unusual_lag(guess) && guess.cost <= simpler.cost);
}

class Search {
 public:
  Search(const Comparison& comparison, const SearchOptions& options)
      : comparison_(comparison), options_(options), tuner_(comparison, options.level_db) {
    const std::vector<GainSettings>& all = comparison.course().all_settings();
    const GainSettings& first = all.front();
    // One new value cannot stand for a setting that the scene varies.
    for (const Setting setting : kAllSettings) {
      const bool is_constant = std::ranges::all_of(all, [&](const GainSettings& settings) {
        return settings.values[setting] == first.values[setting] && settings.curve == first.curve;
      });
      const bool is_used =
          !first.key_of(setting).empty() &&
          (comparison.course().has_direction() || std::ranges::count(kConeSettings, setting) == 0);
      is_free_[setting] = setting == kGain || (is_constant && is_used);
    }
    const bool has_one_model = std::ranges::all_of(all, [&](const GainSettings& settings) {
      return settings.model == first.model && settings.curve == first.curve;
    });
    if (const std::vector<Model> models = first.models(); has_one_model && !models.empty())
      other_models_.assign(models.begin() + 1, models.end());
  }

  std::vector<Guess> run() {
    std::vector<Guess> guesses{tuner_.tune({}, {})};
    std::vector<Guess> found = best_that_explain(guesses);
    int count = 0;  // of the changes in each guess
    while (found.empty() && !guesses.empty() && count < kMostChanges) {
      guesses = guesses_with(++count, guesses);
      found = best_that_explain(guesses);
    }
    if (!found.empty() && !is_convincing(found.front()) && count < kMostChanges) {
      const std::vector<Guess> larger = best_that_explain(guesses_with(count + 1, guesses));
      if (!larger.empty() && is_worth_a_change(larger.front(), found.front())) found = larger;
    }
    std::ranges::stable_sort(found, {}, [&](const Guess& guess) { return rank_of(guess); });
    for (Guess& guess : found) guess = with_open_ends(guess);
    return found;
  }

 private:
  [[nodiscard]] double worst_db(const Guess& guess) const {
    return std::abs(worst_of(comparison_.deviations(guess)).error_db);
  }

  /// Whether a guess explains the readings so well that no further change need be tried.
  [[nodiscard]] bool is_convincing(const Guess& guess) const {
    return worst_db(guess) <= options_.within_db / 3 && !has_unusual_lag(guess);
  }

  /// The guesses that explain the readings, and cost about as little as the first.
  /// `guesses` is in order of cost, and so is the result.
  [[nodiscard]] std::vector<Guess> best_that_explain(const std::vector<Guess>& guesses) const {
    std::vector<Guess> best;
    for (const Guess& guess : guesses) {
      if (!is_as_good(guess.cost, guesses.front().cost)) break;
      if (worst_db(guess) <= options_.within_db) best.push_back(guess);
    }
    return best;
  }

  /// Lower for the likelier of two equal explanations. Each changed setting sets one bit, so the
  /// least likely of a guess's changes decides. A changed model sets none, because a model that
  /// fits with no number adjusted is no accident.
  [[nodiscard]] int rank_of(const Guess& guess) const {
    // If the level is known, `gain` is the likeliest mistake. If not, `gain` shows only through a
    // limit, and a wrong limit is likelier. The other settings are in the order of Setting.
    const int bit_of_gain = options_.level_db ? 0 : kSettingCount + 1;
    int rank = 0;
    for (const Setting setting : kAllSettings) {
      if (guess.changes.values[setting])
        rank |= 1 << (setting == kGain ? bit_of_gain : setting + 1);
    }
    return rank;
  }

  /// In order of cost. `smaller` has the guesses with one change fewer, in that order too.
  std::vector<Guess> guesses_with(int count, const std::vector<Guess>& smaller) {
    tried_.clear();
    for (std::size_t i = 0; i < std::min(smaller.size(), kSetsExtended); ++i) extend(smaller[i]);
    if (count > 1) {
      try_within(kConeSettings, count, {});
      try_within(kDistanceSettings, count, {});
      for (const Model& model : other_models_) try_within(kDistanceSettings, count - 1, model);
    }
    std::ranges::stable_sort(tried_, {}, &Guess::cost);
    return tried_;
  }

  void extend(const Guess& guess) {
    for (const Setting setting : kAllSettings) {
      if (is_free_[setting] && !guess.changes.values[setting]) attempt(guess, {setting});
    }
    if (guess.changes.model) return;
    for (const Model& model : other_models_) {
      Guess extended = guess;
      extended.changes.model = model;
      attempt(extended, {});
    }
  }

  /// Tries each set of `count` settings from a family.
  void try_within(const std::array<Setting, 3>& family, int count,
                  const std::optional<Model>& model) {
    for (unsigned members = 1; members < 1U << family.size(); ++members) {
      std::vector<Setting> unknown;
      for (std::size_t i = 0; i < family.size(); ++i) {
        if ((members >> i & 1) != 0 && is_free_[family[i]]) unknown.push_back(family[i]);
      }
      if (std::popcount(members) == count && std::ssize(unknown) == count)
        attempt({{model, {}}}, unknown);
    }
  }

  void attempt(Guess start, const std::vector<Setting>& unknown) {
    options_.cancellation->throw_if_requested();
    start.lag = 0;  // a guess that was wrong may have leaned on the lag
    const Guess tuned = tuner_.tune(start, unknown);
    const auto same = std::ranges::find_if(
        tried_, [&](const Guess& other) { return other.changes.has_same_settings(tuned.changes); });
    if (same == tried_.end()) {
      tried_.push_back(tuned);
    } else if (tuned.cost < same->cost) {
      *same = tuned;
    }
  }

  /// Finds the values that the readings bound on one side only, such as a `max_distance` that the
  /// source never reaches. Each is moved to that bound.
  [[nodiscard]] Guess with_open_ends(const Guess& tuned) const {
    Guess explanation = tuned;
    for (const Setting setting : kAllSettings) {
      std::optional<double>& value = explanation.changes.values[setting];
      if (!value) continue;
      const auto suits = [&](double tried) {
        Guess guess = explanation;
        guess.changes.values[setting] = tried;
        const double cost = std::min(tuner_.cost_of(guess), tuner_.with_typical_level(guess).cost);
        return cost <= 1.02 * tuned.cost + 1e-4;
      };
      const auto [least, most] = tuner_.limits_of(setting);
      const bool is_open_above = suits(most);
      if (is_open_above == suits(least)) continue;
      double good = *value;
      double bad = is_open_above ? least : most;
      for (int halving = 0; halving < 40; ++halving) {
        const double middle = (good + bad) / 2;
        if (suits(middle)) {
          good = middle;
        } else {
          bad = middle;
        }
      }
      // "0.0001 or less" is better said as 0, and "359 degrees or more" as 360. But 0 lies beyond
      // the tuner's limits, and may act quite differently: a reference distance of 0 turns the
      // attenuation off.
      const double gap = std::abs(good - (is_open_above ? most : least));
      const bool is_near_limit = gap < (is_angle(setting) ? 2 : 0.002 * std::min(most, 1.0));
      if (is_near_limit && (is_open_above || suits(0))) {
        value = is_open_above ? most : 0;
      } else {
        value = good;
        explanation.changes.open_ends[setting] = is_open_above ? OpenEnd::above : OpenEnd::below;
      }
      if (const Guess levelled = tuner_.with_typical_level(explanation);
          levelled.cost < tuner_.cost_of(explanation))
        explanation.level_db = levelled.level_db;
    }
    return explanation;
  }

  const Comparison& comparison_;
  const SearchOptions& options_;
  Tuner tuner_;
  std::array<bool, kSettingCount> is_free_{};  ///< whether a guess may change each setting
  std::vector<Model> other_models_;
  std::vector<Guess> tried_;  ///< the best guess for each set of settings of the current size
};

}  // namespace

std::vector<Guess> explain(const Comparison& comparison, const SearchOptions& options) {
  return Search(comparison, options).run();
}

}  // namespace earshot::measuring
