// Pieces of messages.
#pragma once

#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

namespace plateau {

// The pattern with each `{}` replaced by the next argument.
std::string fill_pattern(std::string_view pattern, std::initializer_list<std::string_view> parts);

inline std::string_view message_part(std::string_view text) {
  return text;
}

inline std::string message_part(std::size_t number) {
  return std::to_string(number);
}

template <typename... Parts>
std::string phrase(std::string_view pattern, const Parts&... parts) {
  return fill_pattern(pattern, {message_part(parts)...});
}

// "a, b, c", cut short if there are many.
std::string list_of(const std::vector<std::string_view>& names);

// "; did you mean 'x'?" if the name looks like a slip for one of the known ones, else nothing.
std::string did_you_mean(std::string_view name, const std::vector<std::string_view>& known);

std::string lower_cased(std::string_view text);

}  // namespace plateau
