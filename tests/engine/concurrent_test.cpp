// Plain threads only, so that ThreadSanitizer sees all the synchronisation.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <functional>
#include <numeric>
#include <random>
#include <thread>
#include <utility>
#include <vector>

#include "engine/automata/queues.h"
#include "engine/concurrent/key_set.h"
#include "engine/concurrent/memo_table.h"
#include "engine/store/drafts.h"
#include "engine/store/key_list.h"
#include "engine/store/state_codec.h"
#include "support/containers/stable_array.h"
#include "tests/engine/table_model.h"
#include "tests/engine/threads.h"

namespace plateau::engine {
namespace {

constexpr int kThreads = 6;

void on_each_thread(const std::function<void(int)>& body) {
  std::vector<std::jthread> threads;
  threads.reserve(kThreads);
  for (int thread = 0; thread < kThreads; ++thread) threads.emplace_back(body, thread);
}

// Keys take up more and more bits, in three runs.
Key nth_key(Key number) {
  return kKeyMark | (number & 63) | (number >> 6) << 20 | (number * number >> 20) << 40;
}

TEST(ConcurrentKeySet, EachKeyIsNewExactlyOnceWhileTheSetGrows) {
  Budget budget;
  KeySet set(0, 1, kKeyMark, budget);
  std::atomic<std::size_t> new_keys = 0;
  while (set.capacity() < 500'000) {
    // All threads insert the same keys in the same order, old ones too, up to a full table.
    const std::size_t count = set.capacity();
    std::vector<std::vector<Key>> refused(kThreads);
    on_each_thread([&](int thread) {
      for (Key first = 0; first < count; first += 1000) {
        std::vector<Key> batch(std::min<Key>(1000, count - first));
        for (Key at = 0; at < batch.size(); ++at) batch[at] = nth_key(2 * (first + at));
        new_keys += set.insert(batch, refused[thread]);
      }
    });
    new_keys += testing::with_threads(
        1, [&] { return set.rebuild(count * 3, std::move(refused[0]), budget).size(); });
    for (std::vector<Key>& keys : std::span(refused).subspan(1)) {
      std::vector<Key> again;
      new_keys += set.insert(keys, again);
    }
    ASSERT_EQ(new_keys, count);
  }
  for (Key number = 0; number < 2 * new_keys; ++number) {
    ASSERT_EQ(set.contains(nth_key(number)), number % 2 == 0);
  }
}

TEST(ConcurrentMemoTable, AllThreadsGetOneDenseIdForEachKey) {
  constexpr std::uint32_t kKeys = 150'000;  // Enough for a table that is copied in parts.
  MemoTable table;
  StableArray<std::uint32_t> values;
  std::atomic<int> mismatches = 0;
  on_each_thread([&](int thread) {
    for (std::uint32_t step = 0; step < kKeys; ++step) {
      const std::uint32_t value = thread % 2 == 0 ? step : kKeys - 1 - step;
      const std::uint32_t id = table.intern(MemoTable::pair(value, 7), [&] {
        return values.append([&](std::uint32_t& slot) { slot = value; });
      });
      mismatches += values[id] != value;
    }
  });
  EXPECT_EQ(mismatches, 0);
  EXPECT_EQ(values.size(), kKeys);
  EXPECT_EQ(table.size(), kKeys);
  EXPECT_EQ(table.find(MemoTable::pair(0, 8)), MemoTable::kMissing);
}

TEST(ConcurrentMemoTable, AValueThatCannotBeMadeLeavesTheTableUsable) {
  MemoTable table;
  const std::uint64_t key = MemoTable::pair(1, 2);
  EXPECT_THROW(table.intern(key, []() -> std::uint32_t { throw std::bad_alloc(); }),
               std::bad_alloc);
  EXPECT_EQ(table.size(), 0);
  EXPECT_EQ(table.store(key, 5), 5);
}

TEST(ConcurrentKeyList, ListsOfSeveralThreadsShareNoBlock) {
  std::atomic<int> mismatches = 0;
  on_each_thread([&](Key thread) {
    for (int round = 0; round < 5; ++round) {
      KeyList list;
      for (Key key = 0; key < 100'000; ++key) list.push((key * kThreads) + thread);
      Key expected = thread;
      for (const std::span<const Key> block : list.spans()) {
        for (const Key key : block)
          mismatches += key != std::exchange(expected, expected + kThreads);
      }
      mismatches += expected != (Key{100'000} * kThreads) + thread;
    }
  });
  EXPECT_EQ(mismatches, 0);
}

TEST(ConcurrentWordTable, AllThreadsGetOneIdForEachWordWhileItGrows) {
  constexpr std::uint64_t kWords = 100'000;
  WordTable table(1U << 20);
  std::vector<std::vector<std::uint32_t>> ids(kThreads);
  const auto intern_until_full = [&](int thread) {
    while (ids[thread].size() < kWords) {
      std::vector<std::uint64_t> batch(1 + (70 * thread));
      std::iota(batch.begin(), batch.end(), ids[thread].size() + 1);
      batch.resize(std::min(batch.size(), kWords - ids[thread].size()));
      table.intern_all(batch);
      for (const std::uint64_t id : batch) {
        if (id == WordTable::kFull) return;
        ids[thread].push_back(static_cast<std::uint32_t>(id));
      }
    }
  };
  for (on_each_thread(intern_until_full); table.is_full(); on_each_thread(intern_until_full)) {
    testing::with_threads(1, [&] { table.grow(); });
  }
  for (const std::vector<std::uint32_t>& seen : ids) EXPECT_EQ(seen, ids[0]);
  for (std::uint64_t word = 1; word <= kWords; ++word)
    ASSERT_EQ(table.by_id()[ids[0].at(word - 1)], word);
}

TEST(ConcurrentQueues, ThreadsAgreeWithPlainVectors) {
  testing::TableModel model = testing::ping_flood();
  Automata automata(model);
  Queues queues(automata, nullptr, nullptr);
  std::atomic<int> mismatches = 0;
  on_each_thread([&](int thread) {
    std::mt19937 random(thread / 2);
    QueueTable& table = queues[1];
    QueueIndex queue = kEmptyQueue;
    Word expected;
    for (int step = 0; step < 5'000; ++step) {
      if (random() % 9 >= expected.size()) {
        queue = table.after_send(queue, expected.emplace_back(random() % 3));
      } else {
        const auto position = static_cast<std::uint32_t>(random() % expected.size());
        expected.erase(expected.begin() + position);
        QueueIndex only = 0;
        queue = table.after_dequeue(queue, table[queue], position, only)[0];
      }
      mismatches += table.word(queue) != expected || table.index_of(expected) != queue;
    }
  });
  EXPECT_EQ(mismatches, 0);
}

TEST(ConcurrentQueues, EachOfVeryManyQueuesGetsOneIndexHoweverOftenItIsMet) {
  constexpr std::uint32_t kMessages = 3;
  constexpr std::size_t kLength = 10;
  testing::TableModel model = testing::ping_flood();
  Automata automata(model);
  Queues queues(automata, nullptr, nullptr);
  QueueTable& table = queues[1];
  std::vector<std::vector<QueueIndex>> found(kThreads);
  on_each_thread([&](int thread) {
    std::vector<QueueIndex>& all = found[thread];
    all.push_back(kEmptyQueue);
    for (std::size_t i = 0; table[all[i]].length < kLength; ++i) {
      for (MessageId message = 0; message < kMessages; ++message) {
        all.push_back(table.after_send(all[i], message));
      }
    }
  });
  const std::vector<QueueIndex>& all = found[0];
  EXPECT_EQ(table.size(), all.size() + 1);
  EXPECT_EQ(std::ranges::count(found, all), kThreads);
  for (std::size_t i = 1; i < all.size(); i += 7) {
    Word expected = table.word(all[(i - 1) / kMessages]);
    expected.push_back(static_cast<MessageId>((i - 1) % kMessages));
    ASSERT_EQ(table.word(all[i]), expected);
    ASSERT_EQ(table.index_of(expected), all[i]);
  }
}

TEST(ConcurrentAutomata, ThreadsLearnTheSameMoves) {
  constexpr std::uint32_t kLength = 2'000;
  testing::TableModel model;
  const MessageId tick = model.add_event("Tick");
  model.add_machine("Main", model.sending(0, std::vector(kLength, tick), model.waiting()));
  Automata automata(model);
  std::atomic<std::uint32_t> steps = 0;
  on_each_thread([&](int) {
    Automaton& main = automata[0];
    LocalIndex local = automata[0].index_of(automata.starts()[0].local);
    for (; (main.traits(local) & kRunning) != 0; ++steps) {
      local = main.moves(local)[0].next;
    }
  });
  EXPECT_EQ(steps, kThreads * kLength);
  EXPECT_EQ(automata[0].local_count(), kLength + 2);
}

// The parameter is the number of 10-bit cells: one word, one level of words, and a deeper tree.
class ConcurrentCodec : public ::testing::TestWithParam<Slot> {};

TEST_P(ConcurrentCodec, EditingAKeyEqualsEncodingTheEditedState) {
  std::vector<CellDemand> demands;
  std::vector<Cell> start;
  for (Slot slot = 0; slot < GetParam(); ++slot) {
    demands.push_back({slot, {32}, {32}});
    start.push_back({0, slot % 32});
  }
  StateCodec codec(demands, {.queues_apart = GetParam() % 2 != 0});
  Budget budget;
  EXPECT_EQ(codec.node_count() > 1, GetParam() > 6);
  std::atomic<int> mismatches = 0;
  std::atomic<bool> is_full = false;
  // The walks start over, and get further, each time the word tables have grown.
  const auto walk = [&](int thread) {
    std::mt19937 random(thread / 2);
    std::vector<Cell> cells = start;
    std::vector<Cell> decoded(GetParam());
    Key key = codec.encode(cells);
    UnpackedKeys source;
    source.use(codec);
    Drafts drafts;
    for (int step = 0; step < 1'000; ++step) {
      const auto pick = [&] { return static_cast<Slot>(random() % GetParam()); };
      const auto [sender, target, monitor] = std::array{pick(), pick(), pick()};
      source.unpack({&key, 1});
      drafts.start(codec, source);
      Drafts::Pen pen = drafts.open(1);
      pen.add(0, source.column(codec.place(sender).local), cells[sender].local = random() % 32,
              source.column(codec.place(target).queue), cells[target].queue = random() % 32);
      drafts.close(pen);
      drafts.also_set(0, codec.place(monitor).local, cells[monitor].local = random() % 32);
      key = drafts.finish()[0];
      if (key == kMisfit) {
        is_full = true;
        return;
      }
      codec.decode(key, decoded);
      mismatches += key != codec.encode(cells) || decoded != cells;
    }
  };
  for (on_each_thread(walk); is_full.exchange(false); on_each_thread(walk)) {
    ASSERT_TRUE(testing::with_threads(1, [&] { return codec.make_room(demands, budget); }));
  }
  EXPECT_EQ(mismatches, 0);
}

INSTANTIATE_TEST_SUITE_P(ConcurrentCells, ConcurrentCodec, ::testing::Values(2, 6, 15, 75));

}  // namespace
}  // namespace plateau::engine
