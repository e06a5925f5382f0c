// Makes types, within limits, and says which may stand for which.
#pragma once

#include <cstddef>
#include <map>
#include <utility>
#include <vector>

#include "frontend/source/reporter.h"
#include "frontend/typed_tree/program.h"

namespace plateau::frontend {

// Whether every event of `part` is in `whole`.
bool includes_events(const EventSet& whole, const EventSet& part);

class TypeRules {
 public:
  TypeRules(Program& program, Reporter& reporter) : program_(program), reporter_(reporter) {}

  // kInvalidType if a part is, or if the type is too large, which is reported.
  TypeIndex make(const Type& type, Position position);

  // Whether a place of type `target` can hold any value of type `source`. kInvalidType fits
  // everything, so that one error does not cause others.
  bool accepts(TypeIndex target, TypeIndex source);

  bool related(TypeIndex a, TypeIndex b) { return accepts(a, b) || accepts(b, a); }
  bool same(TypeIndex a, TypeIndex b) { return accepts(a, b) && accepts(b, a); }

 private:
  struct Size {
    std::size_t depth = 1;
    std::size_t parts = 1;
  };

  bool decide(TypeIndex target, TypeIndex source);
  bool is_data(TypeIndex index);

  Program& program_;
  Reporter& reporter_;
  std::vector<Size> sizes_ = std::vector<Size>(kInvalidType + 1);
  std::map<std::pair<TypeIndex, TypeIndex>, bool> decided_;
};

}  // namespace plateau::frontend
