#include "frontend/automata/automata.h"

#include <algorithm>
#include <array>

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

void Automata::add_after_posting(const Stored& local, MachineState& state, Interpreter& interpreter,
                                 LocalBatch& batch) {
  if (is_stored_as_posting(*code_, state)) {
    decoder(local).state(*code_, state);
    return add(state, interpreter, batch);
  }
  batch.bytes().number(kNoPosting);
  batch.bytes().copy(local.state);
  batch.close();
}

// A resident takes some six times the room of its bytes in the pool, so they get a share of what
// the local states take.
std::size_t Automata::bytes_for_residents() const {
  constexpr std::size_t kFirstBytes = 8 << 20;
  constexpr std::size_t kBytesPerLocalState = 24;
  return kFirstBytes + kBytesPerLocalState * local_count();
}

engine::MessageId Automata::intern_message(EventIndex event, const Value& payload) {
  const bool is_bare = payload.is_copy_of({});
  const engine::MessageId known =
      is_bare ? bare_messages_[event].load(std::memory_order_acquire) : 0;
  if (known != 0) return known - 1;
  Encoder bytes(&quick_.pool());
  bytes.number(event);
  bytes.spell(payload);
  const engine::MessageId id = messages_.intern(bytes.bytes());
  if (is_bare) bare_messages_[event].store(id + 1, std::memory_order_release);
  return id;
}

Automata::Posting Automata::intern(const Operation& send_or_announce) {
  Posting posting{.message = intern_message(send_or_announce.event, send_or_announce.payload)};
  if (send_or_announce.op == Op::Send) posting.target = send_or_announce.target->id;
  return posting;
}

void Automata::prefetch(std::span<const engine::LocalId> ids) const {
  constexpr std::uint32_t kValuesInTheCache = 1 << 13;
  if (ids.size() == 1) return;
  ids = ids.first(std::min(ids.size(), LocalBatch::kMostStates));
  for (const engine::LocalId id : ids) locals_.prefetch_place(id);
  for (const engine::LocalId id : ids) locals_.prefetch_string(id);
  if (quick_.pool().size() < kValuesInTheCache) return;
  std::array<std::string_view, LocalBatch::kMostStates> states;
  for (std::size_t i = 0; i < ids.size(); ++i) states[i] = locals_[ids[i]];
  prefetch_pooled({states.data(), ids.size()}, quick_.pool());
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
