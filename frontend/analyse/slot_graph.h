// Places that hold values, with their parts, and which of them are one.
#pragma once

#include <absl/container/flat_hash_map.h>

#include <cstddef>
#include <cstdint>
#include <vector>

namespace plateau::frontend {

using Slot = std::uint32_t;

// Names a part. A tuple's field is named by its place.
using Label = std::uint32_t;
constexpr Label kEntryLabel = 0xffff'ffff;  // An element, or a map's key.
constexpr Label kMappedLabel = 0xffff'fffe;

class SlotGraph {
 public:
  using Parts = absl::flat_hash_map<Label, Slot>;

  Slot add();
  std::size_t size() const { return same_.size(); }

  // One slot stands for all that are the same, and one for all that have the same shape.
  Slot canonical(Slot slot) { return root(same_, slot); }
  Slot shape(Slot slot) { return root(shapes_, slot); }

  Slot part(Slot whole, Label label);  // Is added if there is none yet.
  const Parts& parts(Slot whole) { return parts_[shape(whole)]; }

  void identify(Slot one, Slot other);
  void share_shape(Slot one, Slot other);

 private:
  static Slot root(std::vector<Slot>& parents, Slot slot);

  std::vector<Slot> same_;
  std::vector<Slot> shapes_;
  std::vector<Parts> parts_;
};

}  // namespace plateau::frontend
