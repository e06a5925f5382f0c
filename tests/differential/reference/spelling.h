// The expressions and one-line statements of a random program, as P text.
#pragma once

#include <string>

#include "tests/differential/reference/program.h"

namespace plateau::reference {

struct Spelling {
  std::string name(int variable) const;
  std::string operator()(const Expression& expression) const;
  std::string operator()(const Condition& condition) const;
  // The elements or keys of a collection, to walk or to index.
  std::string keys(int variable) const;
  // The event and payload of a send or an announcement.
  std::string message(const Statement& statement) const;
  std::string insertion(const Statement& statement) const;
  std::string removal(const Statement& statement) const;

  const Program& program;
  bool is_in_tuple_handler = false;
};

std::string type_name(Event::Payload payload);
std::string type_name(Collection collection, const std::string& element);

}  // namespace plateau::reference
