// Chooses the rows of a t-wise test.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <vector>

namespace plateau::frontend {

using Row = std::vector<std::uint32_t>;

// Rows in which every combination of values of `strength` columns appears, if it does in `rows`.
// As in P, each is the first to add the most combinations. `spend` is told of work before it is
// done, and may throw.
std::vector<Row> covering_rows(const std::vector<Row>& rows, std::size_t strength,
                               const std::function<void(std::size_t)>& spend);

}  // namespace plateau::frontend
