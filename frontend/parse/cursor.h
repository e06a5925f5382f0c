// The parser's place in the tokens, and how it reports and recovers from errors.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "frontend/parse/lexer.h"
#include "frontend/parse/tree.h"
#include "frontend/source/reporter.h"

namespace plateau::frontend {

// Unwinds to the nearest Cursor::recovering. The error has been reported.
struct SyntaxError {};

using Words = std::initializer_list<std::string_view>;

class Cursor {
 public:
  Cursor(std::vector<Token> tokens, Reporter& reporter)
      : tokens_(std::move(tokens)), reporter_(reporter) {}

  const Token& peek(std::size_t ahead = 0) const {
    return tokens_[std::min(next_ + ahead, tokens_.size() - 1)];
  }
  bool at(std::string_view text, std::size_t ahead = 0) const { return peek(ahead).text == text; }
  bool at(TokenKind kind, std::size_t ahead = 0) const { return peek(ahead).kind == kind; }
  bool at_any(Words words) const;

  tree::Name take();
  bool accept(std::string_view text) {
    if (!at(text)) return false;
    ++next_;
    return true;
  }
  void expect(std::string_view text);
  tree::Name expect_name(std::string_view what);
  tree::Names expect_names(std::string_view what);  // Separated by commas.
  std::int32_t expect_integer();

  // An error that leaves the tree whole, so that names and types can still be checked.
  void complain(Position position, std::string message);
  [[noreturn]] void fail(Position position, std::string message);
  // Suggests one of `words` if the next token looks like a slip for it.
  [[noreturn]] void fail_expecting(std::string_view what, Words words = {});

  // Runs `parse`. If that fails, skips to the end of the statement or declaration it was in.
  template <typename Parse>
  void recovering(Parse parse) {
    reporter_.check_budget();
    const std::size_t start = next_;
    try {
      parse();
    } catch (const SyntaxError&) {
      skip_item(start);
    }
  }

  // Takes the `}` that ends a list. One of `outer_words` also ends it, with an error.
  bool closes(Position opened, Words outer_words);

  bool tree_is_whole() const { return tree_is_whole_; }

  // Counts one level of recursion while it lives.
  class Level {
   public:
    explicit Level(Cursor& cursor);
    ~Level() { --cursor_.depth_; }
    Level(const Level&) = delete;
    Level& operator=(const Level&) = delete;

   private:
    Cursor& cursor_;
  };

  // Abandons the load if a tree of this height, put here, would be too deep.
  void check_height(std::size_t height);

 private:
  void skip_item(std::size_t start);
  std::string describe_next() const;

  std::vector<Token> tokens_;
  Reporter& reporter_;
  std::size_t next_ = 0;
  std::size_t depth_ = 0;
  std::size_t last_error_at_ = SIZE_MAX;
  bool tree_is_whole_ = true;
};

}  // namespace plateau::frontend
