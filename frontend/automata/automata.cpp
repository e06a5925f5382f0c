#include "frontend/automata/automata.h"

#include <string>

namespace plateau::frontend {
namespace {

// The first number of a stored local state.
constexpr std::uint64_t kNoPosting = 0;
constexpr std::uint64_t kAnnouncement = 1;
constexpr std::uint64_t kAnnouncementMidBlock = 2;
constexpr std::uint64_t kFirstTarget = 3;

std::string& empty_encoding_buffer() {
  thread_local std::string buffer;
  buffer.clear();
  return buffer;
}

}  // namespace

engine::LocalId Automata::intern(MachineState& state, Interpreter& interpreter) {
  const Op next = next_op(*code_, state);
  std::optional<Posting> posting;
  if (code_->is_reduced() && (next == Op::Send || next == Op::Show || next == Op::Announce)) {
    const bool is_mid_block = state.is_mid_block;
    posting = intern(interpreter.perform(state));
    posting->is_mid_block = is_mid_block;
  }
  std::string& bytes = empty_encoding_buffer();
  if (posting) {
    const std::uint64_t announcement =
        posting->is_mid_block ? kAnnouncementMidBlock : kAnnouncement;
    put_number(bytes, posting->target ? kFirstTarget + *posting->target : announcement);
    put_number(bytes, posting->message);
  } else {
    put_number(bytes, kNoPosting);
  }
  put_state(bytes, *code_, state);
  return locals_.intern(bytes);
}

Automata::Posting Automata::intern(const Operation& send_or_announce) {
  std::string& bytes = empty_encoding_buffer();
  put_number(bytes, send_or_announce.event);
  put_value(bytes, send_or_announce.payload);
  Posting posting{.message = messages_.intern(bytes)};
  if (send_or_announce.op == Op::Send) posting.target = send_or_announce.target->id;
  return posting;
}

Automata::Stored Automata::stored(engine::LocalId id) const {
  Decoder bytes(locals_[id], identities_);
  Stored local;
  if (const std::uint64_t head = bytes.number(); head != kNoPosting) {
    local.posting = Posting{.message = static_cast<engine::MessageId>(bytes.number())};
    local.posting->is_mid_block = head == kAnnouncementMidBlock;
    if (head >= kFirstTarget) local.posting->target = head - kFirstTarget;
  }
  local.state = bytes.rest();
  return local;
}

EventIndex Automata::event(engine::MessageId id) const {
  return static_cast<EventIndex>(Decoder(messages_[id], identities_).number());
}

Automata::Message Automata::message(engine::MessageId id) const {
  Decoder bytes(messages_[id], identities_);
  return {static_cast<EventIndex>(bytes.number()), bytes.value()};
}

}  // namespace plateau::frontend
