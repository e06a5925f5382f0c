#include "frontend/parse/cursor.h"

#include <algorithm>
#include <charconv>

#include "frontend/source/limits.h"
#include "support/text/phrases.h"

namespace plateau::frontend {

bool Cursor::at_any(Words words) const {
  return std::find(words.begin(), words.end(), peek().text) != words.end();
}

tree::Name Cursor::take() {
  const Token& token = peek();
  if (token.kind != TokenKind::End) ++next_;
  return {token.text, token.position};
}

void Cursor::expect(std::string_view text) {
  if (accept(text)) return;
  if (text == ";" && next_ > 0) {
    const Token& last = tokens_[next_ - 1];
    if (at("}") || at(TokenKind::End) || peek().position.line > last.position.line) {
      Position end = last.position;
      if (last.kind != TokenKind::String)
        end.column += static_cast<std::uint32_t>(last.text.size());
      tree_is_whole_ = false;
      return complain(end, "expected ';' here");
    }
  }
  fail_expecting(phrase("'{}'", text), {text});
}

tree::Name Cursor::expect_name(std::string_view what) {
  if (at(TokenKind::Keyword)) {
    fail(peek().position, phrase("expected {}, but '{}' is a keyword", what, peek().text));
  }
  if (!at(TokenKind::Name)) fail_expecting(what);
  return take();
}

tree::Names Cursor::expect_names(std::string_view what) {
  tree::Names names{expect_name(what)};
  while (accept(",")) names.push_back(expect_name(what));
  return names;
}

std::int32_t Cursor::expect_integer() {
  if (!at(TokenKind::Number)) fail_expecting("a number");
  const auto [digits, position] = take();
  std::int32_t value = 0;
  if (std::from_chars(digits.data(), digits.data() + digits.size(), value).ec != std::errc{}) {
    fail(position, phrase("{} is out of range: the largest number P reads is 2147483647", digits));
  }
  return value;
}

void Cursor::complain(Position position, std::string message) {
  if (last_error_at_ != next_) reporter_.error(position, std::move(message));
  last_error_at_ = next_;
}

void Cursor::fail(Position position, std::string message) {
  tree_is_whole_ = false;
  complain(position, std::move(message));
  throw SyntaxError{};
}

void Cursor::fail_expecting(std::string_view what, Words words) {
  const std::string advice = at(TokenKind::Name) ? did_you_mean(peek().text, words) : "";
  fail(peek().position, phrase("expected {}, but found {}{}", what, describe_next(), advice));
}

std::string Cursor::describe_next() const {
  if (at(TokenKind::End)) return "the end of the file";
  return at(TokenKind::String) ? "a string" : phrase("'{}'", peek().text);
}

bool Cursor::closes(Position opened, Words outer_words) {
  if (accept("}")) return true;
  if (!at(TokenKind::End) && !at_any(outer_words)) return false;
  tree_is_whole_ = false;
  complain(peek().position, phrase("expected '}' to close the '{' of line {}, but found {}",
                                   opened.line, describe_next()));
  return true;
}

void Cursor::skip_item(std::size_t start) {
  const std::size_t failed_at = next_;
  std::size_t open = 0;
  for (next_ = start; !at(TokenKind::End); ++next_) {
    if (at("{")) ++open;
    if (at("}") && open == 0 && next_ > start) break;  // It closes the enclosing list.
    if (at("}") && open > 0) --open;
    const bool goes_on = at("else", 1) || (at("}") && (at(";", 1) || at(",", 1) || at(")", 1)));
    if (open == 0 && next_ >= failed_at && (at(";") || at("}")) && !goes_on) {
      ++next_;
      break;
    }
  }
  if (at(TokenKind::End)) last_error_at_ = next_;  // Unclosed lists are no news now.
}

Cursor::Level::Level(Cursor& cursor) : cursor_(cursor) {
  cursor.check_height(1);
  ++cursor.depth_;
}

void Cursor::check_height(std::size_t height) {
  reporter_.check_budget();
  if (depth_ + height <= kMaxNesting) return;
  reporter_.abandon(peek().position,
                    phrase("this code is nested or chained more than {} deep, which is the limit; "
                           "split it up",
                           kMaxNesting));
}

}  // namespace plateau::frontend
