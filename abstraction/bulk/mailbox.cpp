#include "abstraction/bulk/mailbox.h"

#include <algorithm>

namespace plateau::abstraction::bulk {
namespace {

constexpr std::uint64_t kWorkPerSketch = 10;

Copies copies_at(Precision precision) {
  return precision.rung == Rung::Ordered ? Copies{precision.copies, 0}
                                         : Copies{0, precision.copies};
}

}  // namespace

Mailbox::Mailbox(engine::Model& model, engine::Automaton& owner, Channels& channels)
    : model_(model),
      owner_(owner),
      channels_(channels),
      has_asserted_size_(owner.info().queue_limit && owner.info().queue_limit->asserted),
      is_eager_(!has_asserted_size_ && !owner.info().gets_asserted_events) {
  queues_.intern(Sketch().encode());
}

Letter Mailbox::letter_of(engine::MessageId message) {
  const auto [found, is_new] =
      letter_indexes_.try_emplace(message, static_cast<Letter>(letters_.size()));
  if (!is_new) return found->second;
  const engine::MessageInfo info = model_.message(message);
  const ChannelIndex index = channels_.index_of(owner_.info().type, info.event);
  Channel& used = channels_[index];
  used.name = model_.event_name(info.event);
  used.messages = std::max(used.messages, ++letter_counts_[index]);
  const bool is_whole = info.limit || has_asserted_size_;
  const bool stays_out = !is_whole && used.precision.rung == Rung::Ambient;
  letters_.push_back({message, info, index, stays_out,
                      is_whole ? Copies{UINT32_MAX, 0} : copies_at(used.precision)});
  if (stays_out) {
    ambient_.push_back(found->second);
    used.guessed_count = true;
  }
  return found->second;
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

}  // namespace plateau::abstraction::bulk
