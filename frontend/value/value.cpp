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

int compare_items(const std::vector<Value>& left, const std::vector<Value>& right) {
  if (&left == &right) return 0;
  if (left.size() != right.size()) return three_way(left.size(), right.size());
  for (std::size_t i = 0; i < left.size(); ++i) {
    if (const int result = compare_inline(left[i], right[i]); result != 0) return result;
  }
  return 0;
}

// Contents that this thread has finished with, by the base-2 logarithm of their room for items.
struct Spares {
  static constexpr std::size_t kSizes = 8;
  static constexpr std::size_t kMostOfASize = 64;

  std::array<std::array<Contents*, kMostOfASize>, kSizes> kept;
  std::array<std::size_t, kSizes> counts;
  std::size_t most;  // 0 before the thread makes its first value, and once it is ending.
};

// It has no destructor, because other objects of the thread may let go of values after it.
thread_local constinit Spares spares{};

struct SparesKeeper {
  SparesKeeper() { spares.most = Spares::kMostOfASize; }
  ~SparesKeeper() {
    spares.most = 0;
    for (std::size_t size = 0; size < Spares::kSizes; ++size) {
      while (spares.counts[size] > 0) delete spares.kept[size][--spares.counts[size]];
    }
  }
};

Contents* contents_with_room(std::size_t items) {
  const auto size = static_cast<std::size_t>(std::bit_width(std::max<std::size_t>(items, 2) - 1));
  const bool is_small = size < Spares::kSizes;
  if (is_small && spares.counts[size] > 0) return spares.kept[size][--spares.counts[size]];
  thread_local const SparesKeeper keeper;
  auto contents = std::make_unique<Contents>();
  contents->items.reserve(is_small ? std::size_t{1} << size : items);
  return contents.release();
}

}  // namespace

Value Value::with_room(ValueKind kind, std::uint32_t tag, std::size_t items) {
  Contents* const contents = kind == ValueKind::String ? new Contents : contents_with_room(items);
  Value value(kind, tag, {.contents = contents});
  value.head_ |= kCounted;
  return value;
}

void Value::recycle(Contents* contents) {
  contents->items.clear();
  const std::size_t room = contents->items.capacity();
  const auto size = static_cast<std::size_t>(std::bit_width(room / 2));
  if (size == 0 || size >= Spares::kSizes || spares.counts[size] >= spares.most) {
    delete contents;
    return;
  }
  contents->references = 1;
  contents->depth = 1;
  contents->weight = 1;
  contents->stamp = 0;
  contents->order.clear();
  spares.kept[size][spares.counts[size]++] = contents;
}

Value Value::of_string(std::string text) {
  Value made = with_room(ValueKind::String, 0, 0);
  made.data_.contents->weight += text.size() / sizeof(Value);
  made.data_.contents->text = std::move(text);
  return made;
}

Value Value::compound(ValueKind kind, std::vector<Value> items, std::uint32_t tag) {
  return generate(kind, tag, items.size(), [&](std::size_t i) { return std::move(items[i]); });
}

void Value::unshare() {
  const Contents& shared = contents();
  const std::size_t one_more_entry = kind() == ValueKind::Tuple ? 0 : 2;
  Value copy = with_room(kind(), tag(), shared.items.size() + one_more_entry);
  Contents& own = *copy.data_.contents;
  own.depth = shared.depth;
  own.weight = shared.weight;
  own.items.assign(shared.items.begin(), shared.items.end());
  if (!shared.order.empty()) own.order = shared.order;
  if (!shared.text.empty()) own.text = shared.text;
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
  return left.contents().order == right.contents().order &&
         std::equal(left.items().begin(), left.items().end(), right.items().begin(),
                    right.items().end(), identical);
}

}  // namespace plateau::frontend
