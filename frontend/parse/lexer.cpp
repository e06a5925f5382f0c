#include "frontend/parse/lexer.h"

#include <algorithm>
#include <array>
#include <string>

#include "frontend/source/limits.h"
#include "support/text/encoding.h"
#include "support/text/phrases.h"

namespace plateau::frontend {
namespace {

constexpr auto kKeywords = std::to_array<std::string_view>(
    {"announce", "any",     "as",        "assert",   "assume",  "bool",
     "break",    "case",    "choose",    "cold",     "compose", "continue",
     "creates",  "data",    "default",   "defer",    "do",      "else",
     "entry",    "enum",    "event",     "eventset", "exit",    "false",
     "float",    "foreach", "format",    "fun",      "goto",    "halt",
     "hidee",    "hidei",   "hot",       "if",       "ignore",  "implementation",
     "in",       "int",     "interface", "keys",     "machine", "map",
     "module",   "new",     "null",      "observes", "on",      "print",
     "raise",    "receive", "receives",  "refines",  "rename",  "return",
     "send",     "sends",   "seq",       "set",      "sizeof",  "spec",
     "start",    "state",   "string",    "test",     "this",    "to",
     "true",     "type",    "union",     "values",   "var",     "while",
     "with"});
static_assert(std::is_sorted(kKeywords.begin(), kKeywords.end()));

// By length and first letter, a bit for each letter. It rules out most names at once.
constexpr auto kKeywordStarts = [] {
  std::array<std::uint32_t, 16> starts{};
  for (const std::string_view word : kKeywords) starts.at(word.size()) |= 1U << (word[0] - 'a');
  return starts;
}();

bool is_keyword(std::string_view word) {
  if (word.size() >= kKeywordStarts.size() || word[0] < 'a' ||
      (kKeywordStarts[word.size()] >> (word[0] - 'a') & 1U) == 0)
    return false;
  const auto* const first = std::ranges::partition_point(
      kKeywords, [&](std::string_view keyword) { return keyword[0] < word[0]; });
  for (const auto* keyword = first; keyword != kKeywords.end() && keyword->front() == word[0];
       ++keyword) {
    if (*keyword == word) return true;
  }
  return false;
}

// A symbol comes before those that it starts with.
constexpr auto kSymbols = std::to_array<std::string_view>(
    {";",  ",", "(",  ")", "{",  "}",  "[",  "]", ".",  ":",  "<==>", "==>", "==", "=", "!=", "!",
     "<=", "<", ">=", ">", "&&", "||", "+=", "+", "-=", "->", "-",    "*",   "/",  "%", "$$", "$"});

bool is_digit(char c) {
  return c >= '0' && c <= '9';
}

bool is_word_character(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || is_digit(c);
}

std::string unexpected_character(std::string_view bytes, char32_t code) {
  if (code == 0) return "unexpected zero byte; is this a text file?";
  if (code == '\'' || code == 0x201C || code == 0x201D) {
    return phrase("unexpected character {}; write a string between plain \" marks", bytes);
  }
  if (code == '&' || code == '|') {
    return phrase("unexpected character '{}'; did you mean '{}{}'?", bytes, bytes, bytes);
  }
  if (code == 0xA0) return "unexpected no-break space; replace it with a plain space";
  return phrase("unexpected character '{}'{}", bytes,
                code < 0x80 ? "" : "; outside comments and strings, P is written in ASCII");
}

class Lexer {
 public:
  Lexer(std::string_view text, std::uint32_t file, Reporter& reporter)
      : rest_(text), position_{file, 1, 1}, reporter_(reporter) {}

  std::optional<std::vector<Token>> run(std::size_t tokens_before) {
    constexpr std::size_t kBytesPerToken = 4;
    constexpr std::size_t kMostReserved = 1 << 17;
    tokens_.reserve(std::min(rest_.size() / kBytesPerToken, kMostReserved));
    while (!rest_.empty()) {
      reporter_.check_budget();
      scan();
      if (tokens_before + tokens_.size() <= kMaxTokens) continue;
      reporter_.abandon(
          position_,
          phrase("here the program passes the limit of {} words and symbols", kMaxTokens));
    }
    // An error at the end of the file points at the last thing in it.
    tokens_.push_back({TokenKind::End, tokens_.empty() ? position_ : tokens_.back().position, {}});
    if (last_error_line_ != 0) return std::nullopt;
    return std::move(tokens_);
  }

 private:
  void scan() {
    const char first = rest_[0];
    if (is_digit(first)) return emit(TokenKind::Number, run_of<is_digit>());
    if (is_word_character(first)) return scan_word();
    if (first == ' ') return advance_in_line(std::min(rest_.find_first_not_of(' '), rest_.size()));
    if (first == '\t' || first == '\n' || first == '\f') return advance(1);
    if (rest_.starts_with("\xEF\xBB\xBF")) return advance(3);  // Left by joining two files.
    if (rest_.starts_with("//")) return advance(rest_.find('\n'));
    if (rest_.starts_with("/*")) return skip_block_comment();
    if (first == '"') return scan_string();
    for (const std::string_view symbol : kSymbols) {
      if (symbol[0] == first && rest_.starts_with(symbol)) {
        count_bracket(first);
        return emit(TokenKind::Symbol, symbol.size());
      }
    }
    const Character stray = first_character(rest_).value_or(Character{0, 1});
    const std::string message = unexpected_character(rest_.substr(0, stray.bytes), stray.code);
    if (stray.code == 0) reporter_.abandon(position_, message);
    fail(message);
    advance(stray.bytes);
  }

  void skip_block_comment() {
    const std::size_t end = rest_.find("*/", 2);
    if (end == std::string_view::npos) fail("this comment is never closed with */");
    advance(std::min(end, rest_.size()) + 2);
  }

  void scan_string() {
    std::size_t end = 1;
    while (end < rest_.size() && rest_[end] != '"') end += rest_[end] == '\\' ? 2 : 1;
    // Strings may span lines, so a lost quote shows only at the end: blame the first that did.
    const bool unclosed = end >= rest_.size();
    if (!suspect_string_ &&
        (unclosed || rest_.substr(0, end).find('\n') != std::string_view::npos)) {
      suspect_string_ = position_;
    }
    if (unclosed) {
      reporter_.error(*suspect_string_, "this string is never closed with \"");
      last_error_line_ = position_.line;
    }
    emit(TokenKind::String, end + 1);
  }

  void scan_word() {
    const std::string_view word = rest_.substr(0, run_of<is_word_character>());
    emit(is_keyword(word) ? TokenKind::Keyword : TokenKind::Name, word.size());
  }

  void count_bracket(char symbol) {
    if (symbol == '(' || symbol == '[' || symbol == '{') ++open_brackets_;
    if ((symbol == ')' || symbol == ']' || symbol == '}') && open_brackets_ > 0) --open_brackets_;
    if (open_brackets_ > kMaxOpenBrackets) {
      reporter_.abandon(
          position_,
          phrase("brackets are nested more than {} deep, which is the limit", kMaxOpenBrackets));
    }
  }

  template <bool (*Belongs)(char)>
  std::size_t run_of() {
    std::size_t length = 0;
    while (length < rest_.size() && Belongs(rest_[length])) ++length;
    if (length > kMaxNameLength) {
      fail(phrase("this word is longer than the limit of {} characters", kMaxNameLength));
    }
    return length;
  }

  void emit(TokenKind kind, std::size_t length) {
    tokens_.push_back({kind, position_, rest_.substr(0, length)});
    if (kind == TokenKind::String) return advance(length);
    advance_in_line(length);
  }

  // Over ASCII.
  void advance_in_line(std::size_t length) {
    position_.column += static_cast<std::uint32_t>(length);
    rest_.remove_prefix(length);
  }

  void advance(std::size_t length) {
    const std::string_view passed = rest_.substr(0, length);
    for (const char byte : passed) {
      if (byte == '\n') {
        ++position_.line;
        position_.column = 1;
      } else if (!continues_character(byte)) {
        ++position_.column;
      }
    }
    rest_.remove_prefix(passed.size());
  }

  // Only the first error of a line is worth reading.
  void fail(std::string message) {
    if (last_error_line_ != position_.line) reporter_.error(position_, std::move(message));
    last_error_line_ = position_.line;
  }

  std::string_view rest_;
  Position position_;
  Reporter& reporter_;
  std::vector<Token> tokens_;
  std::size_t open_brackets_ = 0;
  std::uint32_t last_error_line_ = 0;
  std::optional<Position> suspect_string_;
};

}  // namespace

std::optional<std::vector<Token>> tokenize(std::string_view text, std::uint32_t file,
                                           std::size_t tokens_before, Reporter& reporter) {
  return Lexer(text, file, reporter).run(tokens_before);
}

}  // namespace plateau::frontend
