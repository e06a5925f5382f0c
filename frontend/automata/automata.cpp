#include "frontend/automata/automata.h"

namespace plateau::frontend {
namespace {

// The first number of a stored local state.
constexpr std::uint64_t kNoPosting = 0;
constexpr std::uint64_t kAnnouncement = 1;
constexpr std::uint64_t kAnnouncementMidBlock = 2;
constexpr std::uint64_t kFirstTarget = 3;

bool is_stored_as_posting(const Code& code, const MachineState& state) {
  const Op next = next_op(code, state);
  return code.is_reduced() && (next == Op::Send || next == Op::Show || next == Op::Announce);
}

}  // namespace

engine::LocalId Automata::intern(MachineState& state, Interpreter& interpreter) {
  Encoder bytes(&quick_.pool());
  encode(state, interpreter, bytes);
  return locals_.intern(bytes.bytes());
}

void Automata::encode(MachineState& state, Interpreter& interpreter, Encoder& bytes) {
  interpreter.note_copy(state);
  std::optional<Posting> posting;
  if (is_stored_as_posting(*code_, state)) {
    const bool is_mid_block = state.is_mid_block;
    posting = intern(interpreter.perform(state));
    posting->is_mid_block = is_mid_block;
  }
  if (posting) {
    const std::uint64_t announcement =
        posting->is_mid_block ? kAnnouncementMidBlock : kAnnouncement;
    bytes.number(posting->target ? kFirstTarget + *posting->target : announcement);
    bytes.number(posting->message);
  } else {
    bytes.number(kNoPosting);
  }
  bytes.state(*code_, state);
}

engine::LocalId Automata::after_posting(const Stored& local, MachineState& state,
                                        Interpreter& interpreter) {
  if (is_stored_as_posting(*code_, state)) {
    decoder(local).state(*code_, state);
    return intern(state, interpreter);
  }
  Encoder bytes;
  bytes.number(kNoPosting);
  bytes.copy(local.state);
  return locals_.intern(bytes.bytes());
}

Automata::Posting Automata::intern(const Operation& send_or_announce) {
  Encoder bytes(&quick_.pool());
  bytes.number(send_or_announce.event);
  bytes.spell(send_or_announce.payload);
  Posting posting{.message = messages_.intern(bytes.bytes())};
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
  Decoder bytes(messages_[id], identities_, &quick_.pool());
  return {static_cast<EventIndex>(bytes.number()), bytes.value()};
}

}  // namespace plateau::frontend
