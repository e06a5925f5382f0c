#include "tests/data/program_writer.h"

#include <absl/strings/str_cat.h>

#include <map>
#include <random>
#include <string_view>
#include <vector>

namespace plateau::testing {
namespace {

// <name> stands for one of that rule's texts. <name=1> also remembers it, as <1>, until the end of
// the text. <probe> begins a probe's condition, which <seen> ends.
using Grammar = std::map<std::string, std::vector<std::string>, std::less<>>;

const Grammar kContainers{
    {"program", {R"(
type T = (a: int, b: int, s: set[int]); type U = (s: set[int], b: int, a: int);
enum Small { Zero, One, Two, Three }
event Box: T; event Bag: set[int]; event Loose: any;
machine Main {
  var s0, s1, s2: set[int]; var m0, m1: map[int, int]; var q0, q1: seq[int];
  var t0, t1: T; var ts: map[int, T]; var x, y: any; var n0, n1, n2: int; var e: event;
  fun Same(s: set[int]): set[int] { return s; }
  fun Twice(i: int): int { return 2 * i + n2; }
  fun Keep(i: int) { n2 = i; }
  start state First { entry { var k: int; var j: int; var none: seq[int];
    q0 = none; q1 = none; q0 += (0, 1); q0 += (sizeof(q0), 0); q1 += (0, 2); q1 += (0, 3);
    s0 += (3); s0 += (1); s1 += (2); s1 += (0); m0[3] = 1; m0[0] = 2; m0[1] = 0; ts[0] = t0;
    <step><step><step><step><step><step><step><step> goto Second, <t>; } }
  state Second { entry (t: T) { var k: int; var j: int;
    t1 = t; <step><step><step><walk><look><look> } }
})"}},
    {"s", {"s0", "s1", "s2", "t0.s", "t1.s", "ts[0].s"}},
    {"m", {"m0", "m1"}},
    {"q", {"q0", "q1"}},
    {"t", {"t0", "t1", "ts[0]"}},
    {"n", {"n0", "n1", "n2"}},
    {"c", {"0", "1", "2", "3"}},
    {"int", {"<c>", "<n>", "<t>.a", "<t>.b", "sizeof(<s>)", "choose(2)"}},
    {"step",
     {"<s> += (<c>);\n",
      "<s> += (<int>);\n",
      "<s> -= (<c>);\n",
      "<s> = <s>;\n",
      "<s> = Same(<s>);\n",
      "<m>[<c>] = <int>;\n",
      "<m> = <m>;\n",
      "<q> = keys(<m>);\n",
      "<q> = values(<m>);\n",
      "<q> += (0, <int>);\n",
      "<q=1> += (sizeof(<1>), <int>);\n",
      "<q> = <q>;\n",
      "if (sizeof(<q=1>) != 0) { <n> = choose(<1>); }\n",
      "if (sizeof(<q=1>) != 0) { <1> -= (0); }\n",
      "<t> = <t>;\n",
      "<t>.a = <int>;\n",
      "<t>.b = <t>.b + 1;\n",
      "<t> = (a = <int>, b = <int>, s = <s>);\n",
      "<n> = <int>;\n",
      "x = <s>; <s> = x as set[int];\n",
      "x = <t>; <t> = x as T;\n",
      "y = (b = 1, a = <c=1>); <probe>(y as (a: int, b: int)).a == <1><seen>",
      ("j = 0; <n=1> = 0; foreach (k in <items>) { <1> = <1> + 1; "
       "if (<1> == 1 && k == 3) { j = 1; } } <probe>j == 1<seen>"),
      "x = (s = <s>, b = <int>, a = <int>); <t> = x as T;\n",
      "x = (a = <c>, z = 1); <n> = (x as (a: Small, z: int)).z;\n",
      "send this, Box, <t>; receive { case Box: (p: T) { <t> = p; } }\n",
      "e = Bag; x = <s>; send this, e, x; receive { case Bag: (p: set[int]) { <s> = p; } }\n",
      "send this, Loose, <t>; receive { case Loose: (p: any) { <t> = p as T; } }\n",
      "if (sizeof(<s=1>) != 0) { <n> = <1>[0]; }\n",
      "if (sizeof(<q=1>) != 0) { <n> = <1>[0]; }\n",
      "if (<c=2> in <m=1>) { <n> = <1>[<2>]; }\n",
      "if (sizeof(<m=1>) != 0) { <n> = choose(keys(<1>)); }\n",
      "<walk>",
      "<walk>",
      "<walk>"}},
    {"walk", {"foreach (k in <items>) { <turn> }\n", "foreach (k in <items>) { <turn> <turn> }\n"}},
    {"items", {"<s>", "s0", "s1", "keys(<m>)", "values(m0)", "<q>"}},
    {"turn",
     {"<n=1> = <1> + 1;", "<n> = <c>;", "s2 += (k);", "<n> = k;", "<n=1> = <1> * 2 + k;",
      "if (k == <c>) { <turn> }", "if (k == <n>) { <turn> }", "if (Twice(k) == <c>) { <turn> }",
      "if (k == <c>) { break; }", "if (k == <c>) { continue; }", "Keep(k);", "<q> += (0, k);",
      "j = k + 1; if (j in <s>) { <turn> }", "foreach (j in s1) { if (j == k) { <turn> } }"}},
    {"look",
     {"<probe><n=1> % 2 == 0<seen><probe><1> % 3 == 0<seen><probe><1> % 3 == 1<seen>",
      "<probe><int> == <c><seen>", "<probe><t> == <t><seen>", "<probe><q> == <q><seen>",
      "<probe>sizeof(s2) != 0 && s2[0] == <c><seen>", "<probe><c> in values(<m>)<seen>",
      "<probe><c> in <q><seen><probe><n> == 0<seen>"}},
};

const Grammar kDraws{
    {"program", {R"(
enum Small { A0, A1, A2, A3, A4, A5, A6, A7, A8, A9 }
event Pair: (int, any); event Back: int;
fun Draw(): int { var s: set[int]; return <draw>; }
fun Fresh(s: set[int]): int { var v: int; while (v in s) { v = v + choose(3); } return v; }
machine Main { var a, b, c: int; var s: set[int]; var m: map[int, int]; var x: any; var e: event;
  fun Last() { c = <draw>; <look> }
  start state S { entry { var peer: machine; <main> } }
  state Later { entry { b = <draw>; <look> } } }
machine Peer { var a, b, c: int; var s: set[int]; var m: map[int, int]; var x: any;
  start state S { entry (parent: machine) {
    receive { case Pair: (p: (int, any)) { a = p.0; b = p.1 as int; } }
    c = <value>; <act> send parent, Back, c; } } })"}},
    {"main",
     {"a = <draw>; b = <value>; c = <value>; <act><act><act>",
      "a = <draw>; <act> b = <draw>; c = <draw>; <look><look>", "a = <value>; if ($) { Last(); }",
      "a = <value>; if ($) { goto Later; }",
      ("a = choose(3); b = choose(3); c = choose(3); s += (a); s += (b); a = choose(3); "
       "b = choose(3); <probe>sizeof(s) == 2 && !(a in s) && b != a && b != c<seen><look>"),
      ("peer = new Peer(this); a = <value>; b = <value>; e = Pair; x = (a, b as any); "
       "send peer, e, x; receive { case Back: (p: int) { c = p; } } <act><look>"),
      "a = Fresh(s); s += (a); <maybe> b = Fresh(s); s += (b); <maybe> c = Fresh(s); <look><act>"}},
    {"maybe", {"", "", "", "s += (<k>);", "s -= (<v>);", "s -= (b);"}},
    {"draw",
     {"choose(<width>)", "choose(<width>)", "<offset> + choose(<width>)",
      "choose(<width>) + <offset>", "choose(6) + sizeof(s) - 1"}},
    {"width", {"3", "5", "6", "8"}},
    {"offset", {"1", "2", "3"}},
    {"value", {"<draw>", "<draw>", "Draw()", "<k>"}},
    {"v", {"a", "b", "c"}},
    {"k", {"0", "1", "2", "3", "4", "5", "6", "7"}},
    {"act",
     {"<look>", "<look>", "<look>", "s += (<v>); s += (<v>); <probe>sizeof(s) == 2<seen>",
      "s += (<k>); <probe><v> in s<seen>",
      "m[<v>] = <v>; m[<v>] = <k>; <probe>sizeof(m) == 2<seen>", "if (<test>) { <v> = <v>; }",
      "x = <v>; <v> = x as int;", "<rare>"}},
    {"rare",
     {"<probe><v> + <v> == 9<seen>", "<probe><v> % 4 == 3<seen>", "<v> = <v> + choose(5);",
      "x = (<v> % 1, 0); <probe>(x as (Small, int)).0 == A0<seen>",
      "<probe>choose(<v> + 1) == 4<seen>", "<probe>format(\"{0}\", <v>) < \"3\"<seen>",
      "<probe>format(\"1{0}\", <v>) == format(\"{0}3\", <v>)<seen>"}},
    {"look",
     {"<probe><test><seen>", "<probe><test> && <test><seen>",
      "<probe><test> && <test> && <test><seen>", "<probe><chain><seen>"}},
    {"chain",
     {"a != b && b != c && a != c", "a == b && b != c", "a != b && a == c && <test>",
      "a < b && b < c", "c < b && b < a && <test>", "b < a && c < b && <k> < c",
      "a < c && c < b && b < <k>"}},
    {"test",
     {"<v> == <v>", "<v> != <v>", "<v> == <k>", "<v> != <k>", "<v> < <k>", "<k> < <v>", "<v> < <v>",
      "(<v>, 1) == (<v>, 1)", "format(\"k{0}\", <v>) == \"k<k>\"",
      "format(\"k{0}\", <v>) != format(\"k{0}\", <v>)"}},
};

const Grammar kSums{
    {"program", {R"(
enum Small { A0, A1, A2, A3, A4 }
event Pair: (x: int, y: any); event Back: int;
fun Later(time: int): int { var step: int; step = choose(3); return time + step; }
machine Main { var a, b, c: int; var s: set[int]; var q: seq[int]; var x: any;
  start state S { entry { var peer: machine; peer = new Peer(this);
    a = Later(<d>); b = <next>; c = <sum>; send peer, Pair, (x = a, y = b as any);
    receive { case Back: (p: int) { c = p; } } <again> <act> } } }
machine Peer { var a, b, c: int; var s: set[int]; var q: seq[int]; var x: any;
  start state S { entry (parent: machine) {
    receive { case Pair: (p: (x: int, y: any)) { a = p.x; b = p.y as int; } }
    c = <next>; <act> send parent, Back, <sum>; } } })"}},
    {"again",
     {"", "",
      ("peer = new Peer(this); send peer, Pair, (x = a, y = b as any); "
       "receive { case Back: (p: int) { <probe>p == c<seen><probe>p != c<seen> } }")}},
    {"next",
     {"Later(a)", "Later(a)", "Later(b)", "Later(b) + 1", "choose(a + 1)", "b - choose(3)",
      "a + choose(b - a + <d>)"}},
    {"sum", {"<v>", "c", "<v> + <v>", "<v> - <v>", "2 * <v>", "-<v>", "<v> * -1 + <d>"}},
    {"v", {"a", "b", "c"}},
    {"d", {"0", "1", "2"}},
    {"k", {"-5", "-1", "0", "1", "2", "3", "4", "5", "6", "7", "9", "12"}},
    {"act", {"<look>", "<look>", "<look>", "<look>", "<look>", "<rare>"}},
    {"look", {"<probe><sum> <is> <k><seen>", "<probe><v> <is> <v> + <k><seen>"}},
    {"is", {"< ", "< ", ">", ">=", "==", "!="}},
    {"rare",
     {"<probe><v> * <v> == 4<seen>", "<probe><v> % 3 == 2<seen>", "s += (<v>); <probe>2 in s<seen>",
      "s += (a); s += (b); <probe>sizeof(s) == 2<seen>", "<probe>(a, 1) != (b, 1)<seen>",
      "q += (0, a); q += (0, c); foreach (b in q) { <look> }",
      "x = (a, 0); <probe>(x as (Small, int)).0 == A2<seen>",
      "x = (z = a, y = c); c = (x as (y: int, z: int)).y; <look>",
      "<probe>format(\"{0}\", <v>) == \"2\"<seen>", "<probe>choose(<v>) == 2<seen>",
      "<probe>6 / (<v> - 2) == 0<seen>"}},
};

const Grammar kCounters{
    {"program", {R"(
event Ask: (n: int, old: int); event Note: int; event Answer: int;
machine Main { var peer: machine; var fuel, a, b: int; var h: map[int, int]; var s: set[int];
  start state Init { entry { fuel = 9; peer = new Peer(this); goto Asking; } }
  state Asking {
    entry { if (fuel != 0) { fuel = fuel - 1; a = a + 1; <note> send peer, Ask, (n = a, old = <v>); } }
    on Answer do (p: int) { <act><look> goto Asking; } } }
machine Peer { var main: machine; var a, b, last: int; var h: map[int, int]; var s: set[int];
  start state Serving {
    entry (m: machine) { main = m; }
    on Ask do (q: (n: int, old: int)) { var p: int; p = q.<field>; last = q.n;
      <act><act><look> send main, Answer, <w>; }
    <notes> } }
spec Watch observes Ask, Answer { var a, b: int; var h: map[int, int]; var s: set[int];
  start state S { on Ask do (q: (n: int, old: int)) { a = q.n; h[a] = q.old; }
    on Answer do (p: int) { assert a in h; } } })"}},
    {"field", {"n", "n", "old"}},
    {"note",
     {"", "", "send peer, Note, <v>;", "if (fuel == 1) { send peer, Note, a; }",
      "if (fuel % 3 == 0) { send peer, Note, a; }"}},
    {"notes",
     {"ignore Note;",
      "on Note do (p: int) { <probe>p == last + 1<seen><probe>p != last + 1<seen> }",
      "on Note do (p: int) { <act><look> }", "on Note do (p: int) { <look> }"}},
    {"v", {"a", "b"}},
    {"w", {"a", "b", "p", "p"}},
    {"k", {"0", "1", "3", "4", "5", "6", "7", "8", "9", "10"}},
    {"d", {"0", "1", "2", "3"}},
    {"act",
     {"<v=1> = <1> + 1;", "b = b + 2;", "<v> = <w>;", "b = p;", "b = <w> - 1;",
      "if (<test>) { <act> }", "if ($) { b = b + 1; }", "if (<test>) { b = 0; }", "h[<w>] = <d>;",
      "s += (<w>);", "h[<w=1>] = <d>; <probe><1> - <d> in h<seen>",
      "s += (<w=1>); <probe><1> - <d> in s<seen>", "h[p] = 1; <probe><k> in keys(h)<seen>",
      "s += (<k>); s += (p); <probe>sizeof(s) == <k><seen>",
      "s += (p); s -= (p - 2); <probe>sizeof(s) == <d><seen>"}},
    {"look", {"<probe><test><seen>", "<probe><test> && <test><seen>"}},
    {"test",
     {"<w> == <w> + <d>", "<w> - <w> == <d>", "<w> < <w>", "<w> - <w> == <k>", "<w> + <d> < <w>",
      "<w> == <k>", "<k> < <w>", "<w> == 0", "<rare>"}},
    {"rare", {"<w> % 8 == 7", "<w> + <w> == 14", "<k> - <w> == 1", "<w> == <w>"}},
};

const Grammar kComparisons{
    {"program", {R"(
event Ask: int; event Answer: int; event Odd;
machine Main { var peer: machine; var fuel, a, b: int; var s: set[int];
  start state Init { entry { fuel = 3; peer = new Peer(this); goto Asking; } }
  state Asking {
    entry { if (fuel > 0) { fuel = fuel - 1; a = a + 1; send peer, Ask, a; } }
    on Answer do (p: int) { <act><look> goto Asking; } } }
machine Peer { var peer: machine; var a, b: int; var s: set[int];
  start state Serving {
    entry (m: machine) { peer = m; }
    on Ask do (p: int) { <act><act><look> <answer> } } }
spec Watch observes Ask, Answer { var a, b: int; var s: set[int];
  start state Idle { on Ask do (p: int) { a = p; <watch> if (<test>) { goto Busy; } }
    on Answer do (p: int) { b = b + p; } }
  <heat> state Busy { <busy> on Answer do (p: int) { <watch> if (<test>) { goto Idle; } } } })"}},
    {"heat", {"", "hot"}},
    {"busy", {"ignore Ask;", "ignore Ask;", "on Ask goto Idle;", ""}},
    {"watch",
     {"", "", "", "", "b = b + 1;", "b = b + 1;", "assert <test>;", "while (<w> == 2) { }",
      "a = 6 / (<w> - 2);"}},
    {"answer", {"send peer, Answer, <w>;", "if (<test>) { send peer, Answer, p; }"}},
    {"v", {"a", "b"}},
    {"w", {"a", "b", "p"}},
    {"k", {"0", "1", "2", "3"}},
    {"act",
     {"<v=1> = <1> + 1;", "b = b + p;", "b = choose(3);", "s += (<w>);", "s += (<w> + 1);",
      "if (<test>) { <act> }", "if (<test>) { b = b + 2; }", "<rare>"}},
    {"rare",
     {"if (<test>) { send peer, Odd; }", "if (<test>) { receive { case Odd: { } } }",
      "while (true) { if (<test>) { break; } }", "assume <test>;", "assert <test>;"}},
    {"look", {"<probe><test><seen>", "<probe><test> && <test><seen>"}},
    {"test", {"<w> == <w>", "<w> != <k>", "<w> < <w> + <k>", "<k> < <w>", "!(<w> in s)"}},
};

const Grammar& grammar_for(Aim aim) {
  if (aim == Aim::Containers) return kContainers;
  if (aim == Aim::Draws) return kDraws;
  if (aim == Aim::Sums) return kSums;
  return aim == Aim::Counters ? kCounters : kComparisons;
}

class Expander {
 public:
  Expander(const Grammar& grammar, std::uint32_t seed, std::optional<unsigned> failing)
      : grammar_(grammar), random_(seed), failing_(failing) {}

  Written write() {
    std::string text = expand("<program>");
    for (unsigned probe = 0; probe < probes_; ++probe) {
      const std::string event = "Seen" + std::to_string(probe);
      absl::StrAppend(&text, "\nevent ", event, "; spec Probe", probe, " observes ", event,
                      " { start state S { on ", event, " do { } } }");
    }
    return {text, probes_};
  }

 private:
  std::string expand(std::string_view text) {
    std::map<std::string, std::string, std::less<>> remembered;
    std::string out;
    for (std::size_t i = 0; i < text.size(); ++i) {
      if (text[i] != '<' || text[i + 1] == ' ') {
        out += text[i];
        continue;
      }
      const std::size_t end = text.find('>', i);
      const std::string_view name = text.substr(i + 1, end - i - 1);
      const std::size_t equals = name.find('=');
      const auto known = remembered.find(name);
      const std::string piece =
          known != remembered.end() ? known->second : rule(name.substr(0, equals));
      if (equals != std::string_view::npos)
        remembered[std::string(name.substr(equals + 1))] = piece;
      out += piece;
      i = end;
    }
    return out;
  }

  std::string rule(std::string_view name) {
    if (name == "probe") return "if (";
    if (name == "seen") {
      const unsigned probe = probes_++;
      return probe == failing_ ? ") { assert false; }\n"
                               : ") { announce Seen" + std::to_string(probe) + "; }\n";
    }
    const std::vector<std::string>& texts = grammar_.find(name)->second;
    return expand(texts[random_() % texts.size()]);
  }

  const Grammar& grammar_;
  std::mt19937 random_;
  std::optional<unsigned> failing_;
  unsigned probes_ = 0;
};

}  // namespace

Written write_program(Aim aim, std::uint32_t seed, std::optional<unsigned> failing_probe) {
  return Expander(grammar_for(aim), seed, failing_probe).write();
}

}  // namespace plateau::testing
