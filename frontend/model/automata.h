// The part of the queue automata that has been built: interned machines, local states and
// messages, and what was noticed on the way. Safe for many threads.
#pragma once

#include <cstdint>
#include <memory>
#include <string_view>

#include "engine/model.h"
#include "frontend/runtime/coverage.h"
#include "frontend/runtime/encoding.h"
#include "frontend/runtime/identities.h"
#include "frontend/runtime/interner.h"

namespace plateau::frontend {

class Automata {
 public:
  struct Message {
    EventIndex event = 0;
    Value payload;
  };

  explicit Automata(std::shared_ptr<const Code> code)
      : code_(std::move(code)), identities_(*code_), coverage_(*code_) {}

  const Code& code() const { return *code_; }
  Identities& identities() { return identities_; }
  const Identities& identities() const { return identities_; }
  Coverage& coverage() { return coverage_; }
  const Coverage& coverage() const { return coverage_; }

  engine::LocalId intern(const MachineState& state);
  engine::MessageId intern(EventIndex event, const Value& payload);

  std::string_view encoded(engine::LocalId id) const { return locals_[id]; }
  Decoder decoder(engine::LocalId id) const { return {locals_[id], identities_}; }
  MachineState state(engine::LocalId id) const { return decoder(id).state(*code_); }
  EventIndex event(engine::MessageId id) const;
  Message message(engine::MessageId id) const;

  std::uint32_t local_count() const { return locals_.size(); }
  std::uint32_t message_count() const { return messages_.size(); }

 private:
  std::shared_ptr<const Code> code_;
  Identities identities_;
  Coverage coverage_;
  Interner locals_;
  Interner messages_;
};

}  // namespace plateau::frontend
