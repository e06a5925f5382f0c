#include "qutl/formula.h"

#include <gmock/gmock.h>

#include <random>

#include "tests/qutl/words.h"

namespace plateau::qutl {
namespace {

using testing::HasSubstr;

bool is_true(const std::string& text, const std::string& word) {
  return holds_of(formula_of(text), word);
}

bool is_satisfiable(const std::string& text, const std::string& word, std::size_t prefix) {
  const Formula formula = formula_of(text);
  return satisfiable(formula, lts_of(formula, word, prefix));
}

std::string repeated(const std::string& text, int times) {
  std::string result;
  while (times-- > 0) result += text;
  return result;
}

std::string dozen_counts(const std::string& comparison) {
  std::string text = "true";
  for (char c = 'a'; c < 'a' + 12; ++c) text += std::string(" && #") + c + comparison;
  return text;
}

ParseError error_of(const std::string& text) {
  const std::vector<std::string> events = {"a", "b", "c", "Ping", "Done"};
  return std::get<ParseError>(Formula::parse(text, events));
}

TEST(Qutl, ThePapersFormulasMeanWhatItSays) {
  struct Example {
    std::string formula;
    std::vector<std::string> true_of, false_of;
  };
  for (const Example& example : std::vector<Example>{
           {"#e <= 3", {"", "eaeae"}, {"eeaee"}},
           {"G(a => G !b)", {"", "bbca"}, {"ab", "bacb"}},
           {"F(#e < 2)", {"a", "eee"}, {""}},
           {"G(#e >= 2)", {""}, {"e", "eee"}},
           {"G(#e >= 1)", {"", "aae"}, {"ea"}},
       }) {
    for (const auto& word : example.true_of) EXPECT_TRUE(is_true(example.formula, word)) << word;
    for (const auto& word : example.false_of) EXPECT_FALSE(is_true(example.formula, word)) << word;
  }
}

TEST(Qutl, ThePapersAbstractQueuesSatisfyWhatItSays) {
  EXPECT_TRUE(is_satisfiable("G(a => G !b)", "bbba", 2));
  EXPECT_FALSE(is_satisfiable("G(a => X b)", "acb", 2));
  EXPECT_TRUE(is_satisfiable("#a >= 3", "aab", 1));
  EXPECT_TRUE(is_satisfiable("!#a >= 3", "aab", 1));
  EXPECT_FALSE(is_satisfiable("#a >= 3 && !#a >= 3", "aab", 1));
}

TEST(Qutl, TheLtsIsThatOfThePapersFigure) {
  const std::vector<Letter> queue = {2, 2, 1, 2, 3};
  EXPECT_EQ(make_queue_lts(queue, 2),
            (QueueLts{{2, {}}, {2, {}}, {1, {1}}, {2, {1, 2}}, {3, {1, 2, 3}}}));
}

TEST(Qutl, NextIsStrong) {
  EXPECT_TRUE(is_true("!X a", ""));
  EXPECT_FALSE(is_true("X !a", ""));
  EXPECT_TRUE(is_true("X !a", "a"));
}

TEST(Qutl, OperatorsBindAsDocumented) {
  EXPECT_TRUE(is_true("true || false && false", ""));
  EXPECT_FALSE(is_true("true || false => false", ""));
  EXPECT_TRUE(is_true("false => false => false", ""));
  EXPECT_FALSE(is_true("!false && false", ""));
  EXPECT_FALSE(is_true("F a && a", "ba"));
}

TEST(Qutl, EventsMayBeNamedLikeOperators) {
  const std::vector<std::string> events = {"X", "F", "G", "Go", "Fail"};
  const auto formula = std::get<Formula>(Formula::parse("G(G => X X) && F Go && #F == 0", events));
  const Letter g = formula.letter("G");
  const Letter go = formula.letter("Go");
  EXPECT_TRUE(formula.holds(std::vector{g, formula.letter("X"), go}));
  EXPECT_FALSE(formula.holds(std::vector{g, go}));
  EXPECT_FALSE(formula.holds(std::vector{go, formula.letter("F")}));
  EXPECT_EQ(formula.letter("Fail"), kOtherLetter);
}

TEST(Qutl, AMistakeHasAPlaceAndACause) {
  for (const auto& [text, expected] : std::vector<std::pair<std::string, ParseError>>{
           {"", {0, 0, "expected a formula, but the formula ends here"}},
           {"G !Pnig", {3, 4, "unknown event 'Pnig'; did you mean 'Ping'?"}},
           {"#done < 2", {1, 4, "did you mean 'Done'?"}},
           {"GPing", {0, 5, "put a space"}},
           {"GF a", {0, 2, "put a space"}},
           {"a && G", {5, 1, "expected a formula after G"}},
           {"#a = 1", {3, 1, "write '=='"}},
           {"#a != 1", {3, 2, "write '!(#e == n)'"}},
           {"G(a -> b)", {4, 2, "write '=>'"}},
           {"a & b", {2, 1, "write '&&'"}},
           {"a U b", {2, 1, "no until"}},
           {"#a < -1", {5, 1, "a natural number"}},
           {"#a < 1.5", {6, 1, "expected '&&'"}},
           {"# < 1", {2, 1, "the name of an event"}},
           {"G(a || (b)", {1, 1, "never closed"}},
           {"a)", {1, 1, "closes nothing"}},
           {"a ⇒ b", {2, 3, "expected '&&'"}},
           {"#a < 99999999999999999999", {5, 20, "the limit is 10000"}},
       }) {
    const ParseError error = error_of(text);
    EXPECT_EQ(error.offset, expected.offset) << text;
    EXPECT_EQ(error.length, expected.length) << text;
    EXPECT_THAT(error.cause, HasSubstr(expected.cause)) << text;
  }
}

TEST(Qutl, AnyTextGivesAFormulaOrAnErrorWithinIt) {
  const std::vector<std::string> pieces = {"a", "G", "X", " ",  "(",  ")",    "!",
                                           "#", "<", "2", "&&", "=>", "\xff", {'\0'}};
  const std::vector<std::string> events = {"a", "X"};
  std::mt19937 random(1);
  for (int i = 0; i < 5000; ++i) {
    std::string text;
    for (auto n = random() % 9; n > 0; --n) text += pieces[random() % pieces.size()];
    const auto parsed = Formula::parse(text, events);
    if (const auto* error = std::get_if<ParseError>(&parsed)) {
      EXPECT_LE(error->offset + error->length, text.size()) << text;
    }
  }
}

TEST(Qutl, AFormulaTooLargeToDecideIsRefused) {
  EXPECT_THAT(error_of(repeated("(", 5000)).cause, HasSubstr("nested"));
  EXPECT_THAT(error_of(repeated("a=>", 3000) + "a").cause, HasSubstr("nested"));
  EXPECT_THAT(error_of(repeated("a||", 5000) + "a").cause, HasSubstr("longer"));
  EXPECT_THAT(error_of(repeated("X ", 40) + "a").cause, HasSubstr("too large"));
  EXPECT_THAT(error_of("#a < 999 || #b < 999 || #c < 999").cause, HasSubstr("too large"));
}

TEST(Qutl, LongConjunctionsOfCountsAreDecided) {
  for (const std::string& text : {dozen_counts(" <= 1000"), dozen_counts(" <= 1"),
                                  dozen_counts(" <= 1") + " && G(z => G z)"}) {
    const Formula formula = formula_of(text);
    const QueueLts queue = lts_of(formula, "abcdefghijkl", 0);
    EXPECT_TRUE(satisfiable(formula, queue));
    EXPECT_TRUE(can_break_by_append(formula, queue, formula.letter("l")));
    EXPECT_FALSE(can_break_by_append(formula, queue, formula.letter("z")));
    EXPECT_FALSE(can_break_by_removal(formula, queue, 3));
  }
  EXPECT_TRUE(is_true("#a == 10000", repeated("a", 10000)));
  EXPECT_FALSE(is_true("#a == 10000", repeated("a", 10001)));
}

}  // namespace
}  // namespace plateau::qutl
