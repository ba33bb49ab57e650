#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "cli/console.h"
#include "player/trace.h"
#include "preflight/prepared_scene.h"
#include "scene/selection.h"

namespace earshot::cli {

/// The list that `earshot play` shows on a terminal: the scene's buses, and then the sources that
/// are sounding, in the scene's order. A cursor points at the row that the solo and mute keys act
/// on. This class only makes the text.
class SourceList {
 public:
  /// Notes the sources that are sounding at the time `now`, in seconds on any steady clock.
  void note(const std::shared_ptr<const preflight::PreparedScene>& prepared,
            std::span<const player::TraceRow> sounding, double now);

  /// The lines to show. `selected` holds the indices of the sources that `selection` leaves to be
  /// heard, in rising order. `note` must have been called.
  std::vector<std::string> lines(const scene::Selection& selection, std::span<const int> selected,
                                 TextArea area, bool shows_keys);

  /// Moves the cursor down the rows of the last `lines`, or up if the count is negative.
  void move_by_rows(int rows);
  void move_by_pages(int pages) { move_by_rows(pages * page_rows_); }

  /// Returns the source or bus under the cursor. From then on the cursor follows that item as rows
  /// come and go. Empty if there are no rows.
  const std::optional<scene::Selectable>& choose();

 private:
  struct Row {
    scene::Selectable item;
    int index;  ///< among the scene's buses or sources
  };

  struct LastHeard {
    std::optional<player::TraceRow> row;  ///< empty if the source has not sounded yet
    double time = 0;                      ///< as given to `note`
  };

  void find_rows(const scene::Selection& selection);
  /// The cursor's index in `rows_`. It is 0 until a key places the cursor.
  [[nodiscard]] int cursor_row() const;
  [[nodiscard]] std::string summary(std::size_t selected, bool shows_keys) const;

  std::shared_ptr<const preflight::PreparedScene> prepared_;
  double now_ = 0;                     ///< the time of the last `note`
  std::vector<LastHeard> last_heard_;  ///< for each source
  std::vector<Row> rows_;
  std::optional<scene::Selectable> cursor_;
  int top_row_ = 0;    ///< the first of `rows_` that is shown
  int page_rows_ = 1;  ///< how many rows fit
};

}  // namespace earshot::cli
