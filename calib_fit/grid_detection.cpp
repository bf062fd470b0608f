#include "calib_fit/grid_detection.h"

#include <algorithm>
#include <set>

#include "core/error.h"

namespace sigmaray {

GridView find_grid(const ImageView& image, std::string name) {
  constexpr std::size_t kMinLines = 4;
  Lattice lattice;
  for (const std::vector<Blob>& blobs : find_blobs(image)) {
    if (blobs.size() <= lattice.size()) continue;
    Lattice other = find_lattice(blobs);
    if (other.size() > lattice.size()) lattice = std::move(other);
  }
  if (lattice.empty()) {
    throw DataError("{}: no grid of dots was found; it needs {} or more round, separate dots", name,
                    kMinGridDots);
  }

  GridView view{std::move(name), image.width, image.height};
  std::set<int> columns;
  std::set<int> rows;
  for (const auto& [index, rough] : lattice) {
    if (const std::optional<GridDot> found = fit_dot(image, rough)) {
      view.dots[index] = *found;
      columns.insert(index[0]);
      rows.insert(index[1]);
    }
  }
  if (2 * view.dots.size() < lattice.size()) {
    throw DataError("{}: only {} of the pattern's {} marks are whole, round dots", view.name,
                    view.dots.size(), lattice.size());
  }
  if (view.dots.size() < kMinGridDots || std::min(columns.size(), rows.size()) < kMinLines) {
    throw DataError(
        "{}: the grid has {} whole dots, {} by {}; it needs at least {}, and {} each way",
        view.name, view.dots.size(), columns.size(), rows.size(), kMinGridDots, kMinLines);
  }
  return view;
}

}  // namespace sigmaray
