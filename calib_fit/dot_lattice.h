// Gives dots their columns and rows.
#pragma once

#include <array>
#include <map>
#include <vector>

#include "calib_fit/dot_blobs.h"

namespace sigmaray {

// Column and row, from an arbitrary dot. Rows turn from columns as +y does from +x.
using GridIndex = std::array<int, 2>;

struct LatticeDot {
  Blob blob;
  Vec2 column_step_px;  // to its neighbours
  Vec2 row_step_px;
};

using Lattice = std::map<GridIndex, LatticeDot>;

// The largest lattice among the blobs, of any angle and spacing. It grows from dot to dot, so it
// follows distortion, steps over gaps, and passes by dust and marks. Empty if there is none.
Lattice find_lattice(const std::vector<Blob>& blobs);

}  // namespace sigmaray
