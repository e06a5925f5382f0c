#include "abstraction/bulk/mailbox.h"

#include <algorithm>

#include "abstraction/bulk/costs.h"

namespace plateau::abstraction::bulk {
namespace {

Copies copies_at(Precision precision) {
  return precision.rung == Rung::Ordered ? Copies{precision.copies, 0}
                                         : Copies{0, precision.copies};
}

bool can_rest_in_silence(engine::Automaton& machine, engine::LocalIndex local, int& allowance) {
  if ((machine.traits(local) & engine::kRunning) == 0) return true;
  if (--allowance < 0) return false;
  const std::span<const engine::Move> moves = machine.moves(local);
  return std::any_of(moves.begin(), moves.end(), [&](const engine::Move& move) {
    return move.kind != engine::StepKind::Send && move.audience == engine::kNoAudience &&
           can_rest_in_silence(machine, move.next, allowance);
  });
}

}  // namespace

Mailbox::Mailbox(engine::Model& model, engine::Automaton& owner, Channels& channels,
                 std::uint64_t& work)
    : model_(model),
      owner_(owner),
      channels_(channels),
      work_(work),
      has_asserted_size_(owner.info().queue_limit && owner.info().queue_limit->asserted),
      is_eager_(!has_asserted_size_ && !owner.info().gets_asserted_events &&
                !channels.is_spread(owner.info().type)) {
  queues_.intern(Sketch().encode());
}

Letter Mailbox::note_send(engine::Slot sender, engine::MessageId message) {
  const auto [found, is_new] =
      letter_indexes_.try_emplace(message, static_cast<Letter>(letters_.size()));
  if (is_new) add_letter(message);
  if (home(found->second) == Home::Queue) senders_.insert(sender);
  return found->second;
}

void Mailbox::add_letter(engine::MessageId message) {
  const engine::MessageInfo info = model_.message(message);
  const ChannelIndex index = channels_.index_of(owner_.info().type, info.event);
  Channel& used = channels_[index];
  used.messages = std::max(used.messages, ++letter_counts_[index]);
  Entry entry{message, info, index, Home::Queue, copies_at(used.precision)};
  if (info.limit || has_asserted_size_) {
    entry.kept = {UINT32_MAX, 0};
  } else if (used.precision.rung == Rung::Ambient) {
    entry.home = Home::Nowhere;
    ambient_.push_back(static_cast<Letter>(letters_.size()));
    used.guessed_count = true;
  } else if (used.precision.spread == Spread::Now) {
    entry.home = Home::Wires;
    entry.kept = {0, used.precision.copies};
  }
  letters_.push_back(entry);
}

bool Mailbox::is_crowded() const {
  constexpr std::uint32_t kManyQueues = 200;
  constexpr std::size_t kManySenders = 3;
  return queues_.size() >= kManyQueues && senders_.size() >= kManySenders &&
         std::any_of(letter_counts_.begin(), letter_counts_.end(),
                     [&](const auto& used) { return can_spread(channels_[used.first]); });
}

// What an asserted limit counts is kept whole, so its least number is exact.
bool Mailbox::is_at_limit(engine::QueueIndex queue, Letter letter, bool asserted) const {
  const auto reaches = [&](const std::optional<engine::CountLimit>& limit, const auto& counts) {
    return limit && limit->asserted == asserted &&
           Sketch(queues_[queue]).least(counts) >= limit->most;
  };
  const engine::MessageInfo& sent = letters_[letter].info;
  return reaches(owner_.info().queue_limit, [](Letter /*held*/) { return true; }) ||
         reaches(sent.limit, [&](Letter held) { return letters_[held].info.event == sent.event; });
}

engine::QueueIndex Mailbox::after_send(engine::QueueIndex queue, Letter letter) {
  if (forbids(queue, letter)) return kForbidden;
  if (is_at_limit(queue, letter, true)) return kOverflow;
  work_ += kWorkPerSketch + queues_[queue].size() / 4;
  Sketch sketch(queues_[queue]);
  sketch.append(letter, letters_[letter].kept);
  return queues_.intern(sketch.encode());
}

std::vector<Mailbox::Dequeue> Mailbox::dequeues(engine::Cell cell) {
  if (cell.queue == engine::kEmptyQueue) return {};
  const auto next = [&](Letter letter) { return owner_.receive(cell.local, message(letter)); };
  const std::vector<Sketch::Dequeue> ways =
      Sketch(queues_[cell.queue])
          .dequeues([&](Letter letter) { return next(letter) != engine::kRefused; },
                    [&](Letter letter) { return letters_[letter].kept; });
  work_ += kWorkPerSketch * (1 + ways.size());
  std::vector<Dequeue> found;
  found.reserve(ways.size());
  for (const Sketch::Dequeue& way : ways) {
    Channel& used = channels_[channel(way.letter)];
    used.guessed_count |= way.guesses_count;
    used.guessed_order |= ways.front().letter != ways.back().letter;
    found.push_back(
        {way.letter, {next(way.letter), queues_.intern(way.rest.encode())}, way.guesses_count});
  }
  return found;
}

std::vector<Mailbox::Dequeue> Mailbox::takes(engine::QueueIndex wire) {
  std::vector<Dequeue> found;
  for (const Sketch::Dequeue& way :
       Sketch(queues_[wire])
           .dequeues([](Letter /*any*/) { return true; },
                     [&](Letter letter) { return letters_[letter].kept; })) {
    work_ += kWorkPerSketch;
    channels_[channel(way.letter)].guessed_count |= way.guesses_count;
    found.push_back(
        {way.letter, {engine::kNotCreated, queues_.intern(way.rest.encode())}, way.guesses_count});
  }
  return found;
}

bool Mailbox::accepts_any(engine::LocalIndex local, engine::QueueIndex wire) const {
  if (has_halted(owner_, local)) return wire != engine::kEmptyQueue;
  return (owner_.traits(local) & engine::kWaiting) != 0 &&
         Sketch(queues_[wire]).least([&](Letter letter) {
           return owner_.receive(local, message(letter)) != engine::kRefused;
         }) > 0;
}

bool Mailbox::may_be_obliged(engine::LocalIndex local) {
  const unsigned traits = owner_.traits(local);
  if ((traits & engine::kWaiting) == 0) return false;
  work_ += letters_.size();
  return std::any_of(letters_.begin(), letters_.end(), [&](const Entry& sent) {
    const engine::LocalIndex next = owner_.receive(local, sent.message);
    int allowance = 16;
    return next != engine::kRefused &&
           ((traits & engine::kMustNotEnd) != 0 || !can_rest_in_silence(owner_, next, allowance));
  });
}

}  // namespace plateau::abstraction::bulk
