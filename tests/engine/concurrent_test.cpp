// Plain threads only, so that ThreadSanitizer sees all the synchronisation.
#include <gtest/gtest.h>

#include <algorithm>
#include <atomic>
#include <functional>
#include <random>
#include <thread>
#include <vector>

#include "engine/automata/queues.h"
#include "engine/concurrent/key_set.h"
#include "engine/concurrent/memo_table.h"
#include "engine/concurrent/stable_array.h"
#include "engine/store/state_codec.h"
#include "tests/engine/table_model.h"

namespace plateau::engine {
namespace {

constexpr int kThreads = 6;

void on_each_thread(const std::function<void(int)>& body) {
  std::vector<std::jthread> threads;
  threads.reserve(kThreads);
  for (int thread = 0; thread < kThreads; ++thread) threads.emplace_back(body, thread);
}

TEST(ConcurrentKeySet, EachKeyIsNewExactlyOnceWhileTheSetGrows) {
  KeySet set(6);
  std::atomic<std::size_t> new_keys = 0;
  while (set.capacity() < 300'000) {
    // All threads insert the same keys in the same order, old ones too, up to a full table.
    const std::size_t count = set.capacity();
    on_each_thread([&](int) {
      std::vector<Key> batch;
      for (Key key = 0; key < count; ++key) batch.push_back(kKeyMark | (key * 3));
      new_keys += set.insert(batch);
    });
    ASSERT_EQ(new_keys, count);
    KeySet larger(count * 3);
    on_each_thread([&](std::size_t part) {
      for (; part < set.part_count(); part += kThreads) set.move_part(part, larger);
    });
    set = std::move(larger);
  }
  EXPECT_EQ(set.slots().size() - std::count(set.slots().begin(), set.slots().end(), 0), new_keys);
  for (Key key = 0; key < 3 * new_keys; ++key) {
    ASSERT_EQ(set.contains(kKeyMark | key), key % 3 == 0);
  }
}

TEST(ConcurrentMemoTable, AllThreadsGetOneDenseIdForEachKey) {
  constexpr std::uint32_t kKeys = 20'000;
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
  EXPECT_EQ(table.find(MemoTable::pair(0, 8)), MemoTable::kMissing);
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
        table.after_dequeue(queue, position, [&](QueueIndex rest) { queue = rest; });
      }
      mismatches += table.word(queue) != expected || table.index_of(expected) != queue;
    }
  });
  EXPECT_EQ(mismatches, 0);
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
    LocalIndex local = automata.starts()[0].second;
    for (; main.local(local).info.status == Status::Running; ++steps) {
      local = main.moves(main.local(local))[0].next;
    }
  });
  EXPECT_EQ(steps, kThreads * kLength);
  EXPECT_EQ(automata[0].local_count(), kLength + 2);
}

// The parameter is the number of 5-bit fields: one word, one level of words, and a deeper tree.
class ConcurrentCodec : public ::testing::TestWithParam<Field> {};

TEST_P(ConcurrentCodec, EditingAKeyEqualsEncodingTheEditedState) {
  std::vector<FieldDemand> demands;
  for (Field field = 0; field < GetParam(); ++field) demands.push_back({field, 32});
  const StateCodec codec(demands, 3);
  EXPECT_EQ(codec.is_nested(), GetParam() > 12);
  std::atomic<int> mismatches = 0;
  on_each_thread([&](int thread) {
    std::mt19937 random(thread / 2);
    std::vector<std::uint32_t> values(GetParam());
    std::vector<std::uint32_t> decoded(GetParam());
    StateCodec::Reader reader(codec);
    Key key = codec.encode(values);
    for (int step = 0; step < 1'000; ++step) {
      StateCodec::Editor editor(codec, key);
      Field field = 0;
      for (int change = 0; change < 3; ++change) {
        field = static_cast<Field>(random() % GetParam());
        editor.set(field, values[field] = random() % 32);
      }
      key = editor.finish();
      codec.decode(key, decoded);
      reader.load(key);
      mismatches +=
          key != codec.encode(values) || decoded != values || reader[field] != values[field];
    }
  });
  EXPECT_EQ(mismatches, 0);
}

INSTANTIATE_TEST_SUITE_P(ConcurrentFields, ConcurrentCodec, ::testing::Values(4, 12, 30, 150));

}  // namespace
}  // namespace plateau::engine
