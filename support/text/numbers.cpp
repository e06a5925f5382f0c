#include "support/text/numbers.h"

#include <absl/strings/str_format.h>

namespace plateau {

std::string with_commas(std::uint64_t number) {
  std::string digits = std::to_string(number);
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  return digits;
}

std::string counted(std::uint64_t number, std::string_view noun) {
  return with_commas(number) + " " + std::string(noun) + (number == 1 ? "" : "s");
}

std::string format_seconds(double seconds) {
  return absl::StrFormat("%.*f s", seconds < 1 ? 3 : seconds < 10 ? 2 : 1, seconds);
}

std::string format_bytes(std::uint64_t bytes) {
  const double megabytes = static_cast<double>(bytes) / 1e6;
  return megabytes < 1000 ? absl::StrFormat("%.0f MB", megabytes)
                          : absl::StrFormat("%.2f GB", megabytes / 1000);
}

}  // namespace plateau
