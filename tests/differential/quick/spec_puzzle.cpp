#include "tests/differential/quick/spec_puzzle.h"

#include <absl/strings/str_cat.h>
#include <absl/strings/str_replace.h>

#include <array>
#include <span>
#include <vector>

#include "support/random.h"

namespace plateau::testing {
namespace {

// Statements and conditions on the same variables. KEY stands for a key.
struct Theme {
  std::vector<const char*> effects;
  std::vector<const char*> questions;
};

const std::array<Theme, 5>& themes() {
  static const std::array<Theme, 5> all{
      Theme{{"s += (KEY);", "s += (KEY);", "s -= (KEY);", "s = default(set[int]);",
             "assert !(KEY in s); s += (KEY);"},
            {"KEY in s", "KEY in s", "sizeof(s) == 1", "sizeof(s) == 2", "Has(s, KEY)",
             "Sum(s) == 1", "KEY in Either(e.v == 0, s)"}},
      Theme{{"m[KEY] = e.v;", "m -= (KEY);", "if (!(KEY in m)) { m[KEY] = e.v; }",
             "if (KEY in keys(m)) { assert m[KEY] == e.v; } else { m[KEY] = e.v; }"},
            {"KEY in keys(m)", "KEY in m && m[KEY] == 1", "1 in values(m)",
             "sizeof(m) == 2 && keys(m)[0] == 1"}},
      Theme{{"if (n < 3) { n = n + 1; }", "if (n < 3) { n = n + 1; }", "n = n + 1;", "n = e.v;",
             "if (n < e.k) { n = e.k; }"},
            {"n == 1", "n == 2", "n > 1", "n == e.k"}},
      Theme{{"pairs += ((KEY, e.v));", "pairs -= ((KEY, e.v));", "if (KEY in s) { m[e.v] = 1; }",
             "s += (KEY);"},
            {"(KEY, e.v) in pairs", "KEY in m"}},
      Theme{{"goto Other;", "s += (KEY);", "if (KEY in s) { goto Other; }"},
            {"KEY in s", "e.v == 0"}}};
  return all;
}

class SpecPuzzle {
 public:
  explicit SpecPuzzle(std::uint64_t seed) : random_(seed / 2), is_negated_(seed % 2 != 0) {}

  std::string write() {
    const std::uint32_t workers = 2 + random_.below(2);
    const std::uint32_t asker = random_.below(workers + 1);
    std::string text = absl::StrCat(
        "type T = (k: int, v: int);\nevent E0: T; event E1: T; event Ask: T; event Go; event "
        "Nop;\n",
        "fun Has(all: set[int], key: int): bool { return key in all; }\n",
        "fun Sum(all: set[int]): int { var x, sum: int;\n",
        "  foreach (x in all) { sum = sum + x; } return sum; }\n",
        "fun Either(own: bool, all: set[int]): set[int] { var one: set[int];\n",
        "  if (own) { one = all; } return one; }\n", "fun KeyOf(e: T): int { return e.k; }\n",
        "fun Pick(e: T): int { if (e.v == 0) { return e.k; } return e.v; }\n", spec());
    std::string creations = "last = this;";
    for (std::uint32_t index = 0; index < workers; ++index) {
      absl::StrAppend(&text, worker(index, index == asker));
      absl::StrAppend(&creations, " last = new W", index, "(last);");
    }
    return absl::StrCat(text, "machine Main { var last: machine; start state S {\n  entry { ",
                        creations, " }\n  ignore E0, E1, Ask, Nop;\n  on Go do { ",
                        show(asker == workers ? "Ask" : "E0", false), " } } }\n");
  }

 private:
  std::string draw(std::span<const char* const> choices) {
    constexpr std::array kKeys{"e.k", "e.k", "e.k", "e.k", "KeyOf(e)", "Pick(e)", "e.v", "1"};
    const char* choice = choices[random_.below(choices.size())];
    return absl::StrReplaceAll(choice, {{"KEY", kKeys[random_.below(kKeys.size())]}});
  }

  std::string handlers(const Theme& theme, bool is_negated) {
    std::string text;
    for (const char* event : {"E0", "E1"}) {
      absl::StrAppend(&text, "    on ", event, " do (e: T) { ", draw(theme.effects), " }\n");
    }
    return absl::StrCat(text, "    on Ask do (e: T) { assert ", is_negated ? "!" : "", "(",
                        draw(theme.questions), "); }\n");
  }

  std::string spec() {
    const Theme& theme = themes()[random_.below(themes().size())];
    const std::string first = handlers(theme, is_negated_);
    return absl::StrCat("spec Watch observes E0, E1, Ask {\n  var s: set[int]; var n: int;\n",
                        "  var m: map[int, int]; var pairs: set[(int, int)];\n",
                        "  start state First {\n", first, "  }\n  state Other {\n",
                        handlers(theme, !is_negated_), "  }\n}\n");
  }

  // Narrowed, the two draws take different values until they are known to be compared.
  std::string show(const std::string& event, bool may_send) {
    const std::string key = draws_keys_ ? (random_.one_in(2) ? "choose(3)" : "2 + choose(3)")
                                        : absl::StrCat(random_.below(3));
    const char* how = may_send && random_.one_in(4) ? "send peer, " : "announce ";
    return absl::StrCat(how, event, ", (k = ", key, ", v = ", random_.below(2), "); ");
  }

  // A send ends an atomic block, and what stands after it may be in the middle of the next.
  std::string script(bool asks) {
    const std::uint32_t length = 1 + random_.below(2);
    const std::uint32_t question = asks ? random_.below(length) : length;
    std::string text;
    for (std::uint32_t place = 0; place < length; ++place) {
      if (random_.one_in(4)) text += "send peer, Nop; ";
      text += show(place == question ? "Ask" : random_.one_in(2) ? "E0" : "E1", true);
    }
    return text;
  }

  std::string worker(std::uint32_t index, bool asks) {
    const bool sleeps = random_.one_in(4);
    std::string entry = sleeps ? "send this, Go; " : script(asks);
    if (!sleeps && random_.one_in(index == 0 ? 2 : 3)) entry += "send peer, Go; ";
    const std::string woken = sleeps || random_.one_in(4) ? script(asks && sleeps) : "";
    return absl::StrCat("machine W", index, " { var peer: machine; start state S {\n",
                        "  entry (other: machine) { peer = other; ", entry,
                        "}\n  ignore E0, E1, Ask, Nop;\n  on Go do { ", woken, "} } }\n");
  }

  Random random_;
  bool is_negated_;
  bool draws_keys_ = random_.one_in(6);
};

}  // namespace

std::string write_spec_puzzle(std::uint64_t seed) {
  return SpecPuzzle(seed).write();
}

}  // namespace plateau::testing
