// What can go wrong while a P program runs.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace plateau::frontend {

// A source position spelt out for people. Line 0 means that there is none.
struct Place {
  std::string file;
  std::uint32_t line = 0;
  std::uint32_t column = 0;

  bool operator==(const Place&) const = default;
};

std::string to_string(const Place& place);  // file:line:column

enum class ErrorKind : std::uint8_t {
  Assertion,
  UnhandledEvent,
  Runtime,     // An index, key, cast, division, null target and the like.
  Count,       // An `assert N` on an event or a queue.
  Deadlock,    // The run ends with a machine blocked in `receive`.
  HotMonitor,  // The run ends with a monitor in a hot state.
  Spin,        // Local code loops without an operation.
  Limit,       // One of Plateau's own limits. Not a bug in the program.
};

// A stable word for stored formats: "assertion", "unhandled-event", "runtime", "count",
// "deadlock", "hot-monitor", "spin" or "limit".
std::string_view to_string(ErrorKind kind);

struct RunError {
  ErrorKind kind = ErrorKind::Runtime;
  std::string message;  // May hold any bytes of the user's strings.
  std::string machine;
  std::string state;
  Place place;
};

}  // namespace plateau::frontend
