#include "tests/differential/reference/order_puzzle.h"

#include <utility>
#include <vector>

#include "tests/differential/reference/builder.h"

namespace plateau::reference {
namespace {

constexpr int kParcel = 0;  // The event that carries a bag.
constexpr int kNumber = 1;  // The event that carries an integer.

class OrderPuzzle : Builder {
 public:
  explicit OrderPuzzle(std::uint64_t seed) : Builder(seed) {
    program_.events = {{Event::Bag}, {Event::Integer}};
    program_.bags = static_cast<Collection>(1 + random_.weighted({5, 4, 1}));
  }

  Program generate() && {
    if (random_.percent(20)) {
      write_broadcast();
    } else {
      write_relay();
    }
    return std::move(program_);
  }

 private:
  // The reader is Main itself, another machine, or a monitor.
  void write_relay() {
    std::vector<Expression> elements = {{.number = 0}, {.number = 1}, {.number = 2}};
    random_.shuffle(elements);
    elements.resize(random_.between(2, 3));
    Block code = {create(1), fill_either_way(kBags, elements)};
    int bag = add_detours(code, kBags);
    State listening = ignoring({});
    const int reader = random_.weighted({3, 5, 2});
    if (reader == 0) {
      add_verdict(code, bag);
    } else {
      code.push_back(send_to(kReferences + 1, kParcel, variable(bag)));
      Block& reaction = (listening.handlers[kParcel] = on(kParcel, {})).body;
      reaction.push_back(change(Statement::Assign, kBags, variable(kPayload)));
      bag = add_detours(reaction, kBags);
      add_verdict(reaction, bag);
    }
    program_.machines.push_back({.states = {ignoring(std::move(code))}});
    if (reader == 2) program_.machines.push_back({.states = {ignoring({})}});
    program_.machines.push_back({.states = {std::move(listening)}});
    if (reader == 2) program_.machines.back().observes = {kParcel, kNumber};
  }

  // Each member learns its place in the walk, and one of them objects to a place.
  void write_broadcast() {
    program_.group = Collection::Set;
    const int members = random_.between(2, 3);
    Block code;
    std::vector<Expression> references;
    program_.machines.resize(1);
    for (int type = 1; type <= members; ++type) {
      code.push_back(create(type));
      references.push_back(variable(kReferences + type));
      program_.machines.push_back({.states = {ignoring({})}});
    }
    code.push_back(fill_either_way(kGroup, references));
    code.push_back(
        walk(kGroup, {send_to(kMember, kNumber, variable(kData)),
                      change(Statement::Assign, kData, {Expression::Successor, kData, 3})}));
    program_.machines[0].states = {ignoring(std::move(code))};
    program_.machines[random_.between(1, members)].states[0].handlers[kNumber] =
        on(kNumber, {objection(kPayload)});
  }

  Statement fill_either_way(int collection, std::vector<Expression> elements) {
    Statement choice = make(Statement::If);
    choice.condition = {Condition::Coin};
    for (Block* code : {&choice.body, &choice.otherwise}) {
      random_.shuffle(elements);
      for (const Expression& element : elements) {
        code->push_back(change(Statement::Insert, collection, element));
        code->back().second = {.number = element.number % 2};
      }
    }
    return choice;
  }

  // Returns the bag that the elements end up in.
  int add_detours(Block& code, int bag) {
    for (int left = random_.below(3); left > 0; --left) {
      const int other = bag == kBags ? kBags + 1 : kBags;
      const int form = random_.below(3);
      if (form < 2) {
        code.push_back(change(Statement::Assign, other,
                              {form == 0 ? Expression::Variable : Expression::Cast, bag}));
      } else {
        code.push_back(change(Statement::Assign, other, {Expression::Empty}));
        code.push_back(walk(bag, {change(Statement::Insert, other, variable(kItem))}));
      }
      bag = other;
    }
    return bag;
  }

  void add_verdict(Block& code, int bag) {
    const auto keep = [&](Expression value) { return change(Statement::Assign, kData, value); };
    const int form = random_.weighted({3, program_.bags == Collection::Map ? 3 : 0, 3, 1, 2});
    if (form == 0) code.push_back(keep({Expression::First, bag}));
    if (form == 1) code.push_back(keep({Expression::FirstValue, bag}));
    if (form == 2) code.push_back(walk(bag, {keep(variable(kItem))}));
    if (form == 3) code.push_back(walk(bag, {keep({Expression::Sum, kData, 3})}));
    // Looks like a sum, but the other modulus makes the order matter.
    if (form == 4) {
      code.push_back(
          walk(bag, {keep({Expression::Sum, kData, 3}), keep({Expression::Successor, kData, 2})}));
    }
    code.push_back(objection(kData));
  }

  Statement objection(int judged) {
    Statement test = make(Statement::Assert);
    test.condition = {Condition::NotEqual, judged, random_.below(3)};
    return test;
  }

  Statement walk(int collection, Block body) {
    return {.kind = Statement::ForEach,
            .id = next_id(),
            .variable = collection,
            .body = std::move(body)};
  }

  Statement change(Statement::Kind kind, int target, Expression value) {
    return {.kind = kind, .id = next_id(), .variable = target, .value = value};
  }

  static Expression variable(int index) { return {Expression::Variable, index}; }
};

}  // namespace

Program generate_order_puzzle(std::uint64_t seed) {
  return OrderPuzzle(seed).generate();
}

}  // namespace plateau::reference
