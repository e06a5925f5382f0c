// Text that is handed over piece by piece, so that a long report is never whole in memory.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace plateau {

using TextSink = std::function<void(std::string_view piece)>;

// It may be asked more than once, and gives the same text each time.
using TextSource = std::function<void(const TextSink& out)>;

inline std::string whole_text(const TextSource& source) {
  std::string text;
  source([&text](std::string_view piece) { text += piece; });
  return text;
}

}  // namespace plateau
