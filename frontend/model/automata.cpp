#include "frontend/model/automata.h"

#include <string>

namespace plateau::frontend {
namespace {

std::string& empty_encoding_buffer() {
  thread_local std::string buffer;
  buffer.clear();
  return buffer;
}

}  // namespace

engine::LocalId Automata::intern(const MachineState& state) {
  std::string& bytes = empty_encoding_buffer();
  put_state(bytes, *code_, state);
  return locals_.intern(bytes);
}

engine::MessageId Automata::intern(EventIndex event, const Value& payload) {
  std::string& bytes = empty_encoding_buffer();
  put_number(bytes, event);
  put_value(bytes, payload);
  return messages_.intern(bytes);
}

EventIndex Automata::event(engine::MessageId id) const {
  return static_cast<EventIndex>(Decoder(messages_[id], identities_).number());
}

Automata::Message Automata::message(engine::MessageId id) const {
  Decoder bytes(messages_[id], identities_);
  return {static_cast<EventIndex>(bytes.number()), bytes.value()};
}

}  // namespace plateau::frontend
