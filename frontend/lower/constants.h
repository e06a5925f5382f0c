// Fills the tables of a Code that describe values: constants, defaults and tags.
#pragma once

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <vector>

#include "frontend/bytecode/code.h"

namespace plateau::frontend {

class Constants {
 public:
  // Copies the program's types, enums and events into the code.
  Constants(const Program& program, Code& code);

  Operand add(const Value& value);
  Operand integer(std::int64_t number) { return add(Value::of_int(number)); }
  Operand text(const std::string& text) { return add(Value::of_string(text)); }
  Operand event(EventIndex event);

  Value default_value(TypeIndex type);
  std::uint32_t event_set(const EventSet& events);

  // Lets a run-time error name the type.
  void name_type(TypeIndex type);

 private:
  Value keep(const Value& value);
  Value make_default(TypeIndex type);
  std::uint32_t tag_of(const Type& type);

  const Program& program_;
  Code& code_;
  std::shared_ptr<std::vector<Value>> owners_ = std::make_shared<std::vector<Value>>();
  std::map<TypeIndex, Value> defaults_;
  std::map<EventSet, std::uint32_t> event_sets_;
  std::map<std::vector<std::string>, std::uint32_t> field_names_;
};

}  // namespace plateau::frontend
