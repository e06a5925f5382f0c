#include "frontend/value/value.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <memory>

namespace plateau::frontend {
namespace {

template <typename T>
int three_way(const T& left, const T& right) {
  if (left < right) return -1;
  return right < left ? 1 : 0;
}

int compare_floats(double left, double right) {
  if (std::isnan(left) || std::isnan(right)) return three_way(std::isnan(left), std::isnan(right));
  return three_way(left, right);
}

int compare_machines(const Identity& left, const Identity& right) {
  if (&left == &right) return 0;
  const int by_path = three_way(left.path, right.path);
  return by_path != 0 ? by_path : three_way(left.machine, right.machine);
}

int compare_items(std::span<const Value> left, std::span<const Value> right) {
  if (left.data() == right.data()) return 0;
  if (left.size() != right.size()) return three_way(left.size(), right.size());
  for (std::size_t i = 0; i < left.size(); ++i) {
    if (const int result = compare_inline(left[i], right[i]); result != 0) return result;
  }
  return 0;
}

// Blocks that this thread has finished with, by the base-2 logarithm of their room for items.
struct Spares {
  static constexpr std::size_t kSizes = 8;
  static constexpr std::int64_t kMostBytes = 8 << 20;

  struct Block {
    Block* next;
  };

  std::array<Block*, kSizes> lists;
  // That they may yet take. 0 before the thread makes its first value, and once it is ending.
  std::int64_t free_bytes;
  std::int64_t used_bytes;  // By the values that are alive.
};

// It has no destructor, because other objects of the thread may let go of values after it.
thread_local constinit Spares spares{};

struct SparesKeeper {
  SparesKeeper() { spares.free_bytes = Spares::kMostBytes; }
  ~SparesKeeper() {
    spares.free_bytes = 0;
    for (Spares::Block*& list : spares.lists) {
      while (list != nullptr) operator delete(std::exchange(list, list->next));
    }
  }
};

std::int64_t bytes_with_room(std::size_t room) {
  return static_cast<std::int64_t>(sizeof(Contents) +
                                   room * (sizeof(Value) + sizeof(std::uint32_t)));
}

std::int64_t bytes_with_text(const std::string& text) {
  return static_cast<std::int64_t>(sizeof(Contents) + sizeof(std::string) + text.size());
}

[[gnu::noinline]] void* allocate_room(std::size_t room) {
  thread_local const SparesKeeper keeper;
  return operator new(bytes_with_room(room));
}

}  // namespace

std::int64_t Value::bytes_of_this_thread() {
  return spares.used_bytes;
}

Value Value::with_room(ValueKind kind, std::uint32_t tag, std::size_t items) {
  const auto size = static_cast<std::size_t>(std::bit_width(std::max<std::size_t>(items, 2) - 1));
  const bool is_small = size < Spares::kSizes;
  const std::size_t room = is_small ? std::size_t{1} << size : items;
  void* block = is_small ? spares.lists[size] : nullptr;
  if (block != nullptr) {
    spares.lists[size] = spares.lists[size]->next;
    // To prefetch a null pointer walks the page tables.
    __builtin_prefetch(spares.lists[size] != nullptr ? spares.lists[size] : block, 1);
    spares.free_bytes += bytes_with_room(room);
  } else {
    block = allocate_room(room);
  }
  spares.used_bytes += bytes_with_room(room);
  Value value(kind, tag,
              {.contents = new (block) Contents{.room = static_cast<std::uint32_t>(room)}});
  value.head_ |= kCounted;
  return value;
}

void Value::recycle(Contents* contents) {
  if (contents->room == 0) {
    spares.used_bytes -= bytes_with_text(*contents->text());
    std::destroy_at(contents->text());
    return operator delete(contents);
  }
  for (Value& item : std::span(contents->items(), contents->size)) item.~Value();
  const auto size = static_cast<std::size_t>(std::bit_width(contents->room - 1));
  const std::int64_t bytes = bytes_with_room(contents->room);
  spares.used_bytes -= bytes;
  if (size >= Spares::kSizes || bytes > spares.free_bytes) return operator delete(contents);
  spares.free_bytes -= bytes;
  spares.lists[size] = new (contents) Spares::Block{spares.lists[size]};
}

Value Value::of_string(std::string text) {
  auto* const contents = new (operator new(sizeof(Contents) + sizeof(std::string)))
      Contents{.weight = 1 + text.size() / sizeof(Value)};
  spares.used_bytes += bytes_with_text(*std::construct_at(contents->text(), std::move(text)));
  Value made(ValueKind::String, 0, {.contents = contents});
  made.head_ |= kCounted;
  return made;
}

Value Value::compound(ValueKind kind, std::vector<Value> items, std::uint32_t tag) {
  return generate(kind, tag, items.size(), [&](std::size_t i) { return std::move(items[i]); });
}

void Value::move_to_own_room(std::size_t more) {
  Contents& old = *data_.contents;
  const bool is_only_owner = owns_contents() && old.references == 1;
  Value copy = with_room(kind(), tag(), old.size + more + (is_only_owner ? old.size / 2 : 0));
  Contents& own = *copy.data_.contents;
  own.depth = old.depth;
  own.top_tag = old.top_tag;
  own.weight = old.weight;
  own.size = old.size;
  Value* next = own.items();
  for (const Value& item : items()) new (next++) Value(item);
  if (old.order_size != 0) own.set_order(order());
  *this = std::move(copy);
}

int compare(const Value& left, const Value& right) {
  if (left.kind() != right.kind()) return three_way(left.kind(), right.kind());
  switch (left.kind()) {
    case ValueKind::Null:
    case ValueKind::Bool:
    case ValueKind::Int:
    case ValueKind::Event:
      return three_way(left.integer(), right.integer());
    case ValueKind::Float:
      return compare_floats(left.real(), right.real());
    case ValueKind::Machine:
      return compare_machines(left.machine(), right.machine());
    case ValueKind::String:
      return left.text().compare(right.text());
    default:
      if (left.tag() != right.tag()) return three_way(left.tag(), right.tag());
      return compare_items(left.items(), right.items());
  }
}

bool identical(const Value& left, const Value& right) {
  if (left.kind() != right.kind() || left.tag() != right.tag()) return false;
  if (left.kind() <= ValueKind::Event) return left.integer() == right.integer();
  if (!left.is_compound()) return compare(left, right) == 0;
  if (&left.contents() == &right.contents()) return true;
  return std::ranges::equal(left.order(), right.order()) &&
         std::ranges::equal(left.items(), right.items(), identical);
}

}  // namespace plateau::frontend
